package org.edgeocr;

import org.jetbrains.annotations.NotNull;

public final class Char {
    public final @NotNull String text;
    public final @NotNull Quad quad;
    public final double confidence;

    Char(String text, Quad quad, double confidence) {
        this.text = text;
        this.quad = quad;
        this.confidence = confidence;
    }
}
