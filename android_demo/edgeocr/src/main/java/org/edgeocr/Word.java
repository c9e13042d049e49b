package org.edgeocr;

import java.util.Collections;
import java.util.List;

public final class Word {
    public final List<Char> chars;
    public final String text;
    public final Quad quad;
    /** The chance that the word is right, case and punctuation aside. */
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
