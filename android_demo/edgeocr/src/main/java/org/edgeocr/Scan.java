package org.edgeocr;

import java.util.Collections;
import java.util.Map;
import org.jetbrains.annotations.NotNull;

/** A value that a {@link Scanner} is sure of. */
public final class Scan {
    /** One of {@link Scanner#kinds}, or "pattern". */
    public final @NotNull String kind;
    public final @NotNull String text;
    public final @NotNull Quad quad;
    public final double confidence;
    /** The parts that its kind defines, such as an IBAN's "country", in their order. */
    public final @NotNull Map<String, String> fields;

    Scan(String kind, String text, Quad quad, double confidence, Map<String, String> fields) {
        this.kind = kind;
        this.text = text;
        this.quad = quad;
        this.confidence = confidence;
        this.fields = Collections.unmodifiableMap(fields);
    }
}
