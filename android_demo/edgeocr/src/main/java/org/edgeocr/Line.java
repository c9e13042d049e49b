package org.edgeocr;

import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

public final class Line {
    static final Line EMPTY = new Line(Collections.<Word>emptyList(), new Quad(new double[8]), 0, false,
            Collections.<Alternative>emptyList(), 0);

    public final @NotNull List<Word> words;
    public final @NotNull String text;
    public final @NotNull Quad quad;
    /** The mean of its words', weighted by their lengths. */
    public final double confidence;
    /** One of its words is. */
    public final boolean clipped;
    /** The likeliest first, without the line's own text. */
    public final @NotNull List<Alternative> alternatives;
    /** From 1 up in a {@link Stream}, for as long as the line is in view. Otherwise 0. */
    public final int trackId;

    Line(List<Word> words, Quad quad, double confidence, boolean clipped, List<Alternative> alternatives, int trackId) {
        StringBuilder spelled = new StringBuilder();
        for (Word word : words) spelled.append(spelled.length() > 0 ? " " : "").append(word.text);
        this.words = Collections.unmodifiableList(words);
        this.text = spelled.toString();
        this.quad = quad;
        this.confidence = confidence;
        this.clipped = clipped;
        this.alternatives = Collections.unmodifiableList(alternatives);
        this.trackId = trackId;
    }

    static String joined(List<Line> lines) {
        StringBuilder joined = new StringBuilder();
        for (Line line : lines) joined.append(joined.length() > 0 ? "\n" : "").append(line.text);
        return joined.toString();
    }
}
