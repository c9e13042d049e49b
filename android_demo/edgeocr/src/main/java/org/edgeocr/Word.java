package org.edgeocr;

import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

public final class Word {
    public final @NotNull List<Char> chars;
    public final @NotNull String text;
    public final @NotNull Quad quad;
    /** The probability that the word is right, with its punctuation, case aside. */
    public final double confidence;
    /** The edge of the frame or region may hide a part of it. */
    public final boolean clipped;

    Word(List<Char> chars, Quad quad, double confidence, boolean clipped) {
        StringBuilder spelled = new StringBuilder();
        for (Char each : chars) spelled.append(each.text);
        this.chars = Collections.unmodifiableList(chars);
        this.text = spelled.toString();
        this.quad = quad;
        this.confidence = confidence;
        this.clipped = clipped;
    }
}
