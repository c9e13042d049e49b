package org.edgeocr;

import org.jetbrains.annotations.NotNull;

/** Another text that a line may have. */
public final class Alternative {
    public final @NotNull String text;
    public final double confidence;

    Alternative(String text, double confidence) {
        this.text = text;
        this.confidence = confidence;
    }
}
