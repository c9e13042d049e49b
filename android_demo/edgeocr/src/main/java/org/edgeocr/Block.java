package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

/** A paragraph, or a row of a table or a receipt. */
public final class Block {
    public final @NotNull List<Line> lines;
    /** The lines' texts, joined by newlines. */
    public final @NotNull String text;
    public final @NotNull Quad quad;

    Block(List<Line> lines) {
        List<Char> chars = new ArrayList<>();
        for (Line line : lines) chars.addAll(line.characters());
        this.lines = Collections.unmodifiableList(lines);
        text = Line.joined(lines);
        quad = Quad.around(chars);
    }
}
