package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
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
    /** It has a character of a clipped word. */
    public final boolean clipped;

    private Match(String text, List<Char> chars, Line line, boolean clipped) {
        double[] quads = new double[8 * chars.size()], confidences = new double[chars.size()], corners = new double[8];
        for (int at = 0; at < chars.size(); at++) {
            System.arraycopy(chars.get(at).quad.corners, 0, quads, 8 * at, 8);
            confidences[at] = chars.get(at).confidence;
        }
        this.text = text;
        this.chars = Collections.unmodifiableList(chars);
        this.line = line;
        this.confidence = Engine.joinChars(quads, confidences, corners);
        this.quad = new Quad(corners);
        this.clipped = clipped;
    }

    static void findIn(Line line, Pattern pattern, List<Match> matches) {
        for (Matcher found = pattern.matcher(line.text); found.find(); ) {
            List<Char> inside = new ArrayList<>();
            boolean clipped = false;
            int at = 0;
            for (Word word : line.words) {
                for (Char each : word.chars) {
                    if (found.start() <= at && at < found.end()) {
                        inside.add(each);
                        clipped |= word.clipped;
                    }
                    at += each.text.length();
                }
                at++;
            }
            if (!inside.isEmpty()) matches.add(new Match(found.group(), inside, line, clipped));
        }
    }
}
