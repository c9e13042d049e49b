package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

public final class Line {
    public final @NotNull List<Word> words;
    public final @NotNull String text;
    public final @NotNull Quad quad;
    /** The mean of its words', weighted by their lengths. */
    public final double confidence;
    /** The likeliest first, without the line's own text. */
    public final @NotNull List<Alternative> alternatives;
    /** From 1 up in a {@link Stream}, for as long as the line is in view. Otherwise 0. */
    public final int trackId;

    Line(List<Word> words, List<Alternative> alternatives, int trackId) {
        StringBuilder spelled = new StringBuilder();
        double right = 0;
        for (Word word : words) {
            spelled.append(spelled.length() > 0 ? " " : "").append(word.text);
            right += word.confidence * word.chars.size();
        }
        this.words = Collections.unmodifiableList(words);
        this.alternatives = Collections.unmodifiableList(alternatives);
        this.trackId = trackId;
        List<Char> chars = characters();
        text = spelled.toString();
        quad = Quad.around(chars);
        confidence = right / Math.max(chars.size(), 1);
    }

    static String joined(List<Line> lines) {
        StringBuilder joined = new StringBuilder();
        for (Line line : lines) joined.append(joined.length() > 0 ? "\n" : "").append(line.text);
        return joined.toString();
    }

    List<Char> characters() {
        List<Char> chars = new ArrayList<>();
        for (Word word : words) chars.addAll(word.chars);
        return chars;
    }
}
