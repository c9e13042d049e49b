package org.edgeocr;

import java.util.Collections;
import java.util.List;
import org.jetbrains.annotations.NotNull;

public final class Word {
    public final @NotNull List<Char> chars;
    public final @NotNull String text;
    public final @NotNull Quad quad;
    /** The chance that the word is right, with its marks, case aside. */
    public final double confidence;

    Word(List<Char> chars) {
        StringBuilder spelled = new StringBuilder();
        double product = 1;
        for (Char each : chars) {
            spelled.append(each.text);
            product *= each.confidence;
        }
        this.chars = Collections.unmodifiableList(chars);
        text = spelled.toString();
        quad = Quad.around(chars);
        confidence = product;
    }
}
