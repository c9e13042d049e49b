package org.edgeocr;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jetbrains.annotations.NotNull;

/** A part of a line. */
public final class Match {
    public final @NotNull String text;
    /** Those of the text, without its spaces. */
    public final @NotNull List<Char> chars;
    public final @NotNull Line line;
    public final @NotNull Quad quad;
    /** The product of its characters'. */
    public final double confidence;

    private Match(String text, Word inked, Line line) {
        this.text = text;
        this.line = line;
        chars = inked.chars;
        quad = inked.quad;
        confidence = inked.confidence;
    }

    static void findIn(Line line, Pattern pattern, List<Match> matches) {
        for (Matcher found = pattern.matcher(line.text); found.find(); ) {
            List<Char> inside = new ArrayList<>();
            int at = 0;
            for (Word word : line.words) {
                for (Char each : word.chars) {
                    if (found.start() <= at && at < found.end()) inside.add(each);
                    at += each.text.length();
                }
                at++;
            }
            if (!inside.isEmpty()) matches.add(new Match(found.group(), new Word(inside), line));
        }
    }
}
