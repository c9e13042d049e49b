package org.edgeocr;

public final class Char {
    public final String text;
    public final Quad quad;
    public final double confidence;

    Char(String text, Quad quad, double confidence) {
        this.text = text;
        this.quad = quad;
        this.confidence = confidence;
    }
}
