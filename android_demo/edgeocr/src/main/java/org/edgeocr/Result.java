package org.edgeocr;

import java.util.Collections;
import java.util.List;
import java.util.Map;

public final class Result {
    /** In reading order. */
    public final List<Line> lines;
    /** The lines' texts, joined by newlines. */
    public final String text;
    /** Of the upright frame. */
    public final int width, height;
    /** Milliseconds for each stage, and the "total". */
    public final Map<String, Double> timings;

    Result(List<Line> lines, int width, int height, Map<String, Double> timings) {
        StringBuilder joined = new StringBuilder();
        for (Line line : lines) joined.append(joined.length() > 0 ? "\n" : "").append(line.text);
        this.lines = Collections.unmodifiableList(lines);
        this.text = joined.toString();
        this.width = width;
        this.height = height;
        this.timings = timings;
    }
}
