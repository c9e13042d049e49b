package org.edgeocr;

import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

/** A paragraph, or a row of a table or a receipt. */
public final class Block {
    public final @NotNull List<Line> lines;
    /** The lines' texts, joined by newlines. */
    public final @NotNull String text;
    public final @NotNull Quad quad;

    Block(List<Line> lines, Quad quad) {
        this.lines = Collections.unmodifiableList(lines);
        this.text = Line.joined(lines);
        this.quad = quad;
    }
}
