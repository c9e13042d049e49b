package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jetbrains.annotations.NotNull;

public final class Result {
    /** In reading order. */
    public final @NotNull List<Line> lines;
    public final @NotNull List<Block> blocks;
    /** The lines' texts, joined by newlines. */
    public final @NotNull String text;
    /** Of the upright frame. */
    public final int width, height;
    /** False if a deadline left work undone. */
    public final boolean complete;
    /** Milliseconds for each stage, and the "total". */
    public final @NotNull Map<String, Double> timings;

    Result(List<Line> lines, List<Block> blocks, int width, int height, boolean complete, Map<String, Double> timings) {
        this.lines = Collections.unmodifiableList(lines);
        this.blocks = Collections.unmodifiableList(blocks);
        this.text = Line.joined(lines);
        this.width = width;
        this.height = height;
        this.complete = complete;
        this.timings = Collections.unmodifiableMap(timings);
    }

    public @NotNull List<Match> find(@NotNull String regex) {
        return find(Pattern.compile(regex));
    }

    /** Each match inside a line, in reading order. */
    public @NotNull List<Match> find(@NotNull Pattern pattern) {
        List<Match> matches = new ArrayList<>();
        for (Line line : lines) Match.findIn(line, pattern, matches);
        return matches;
    }
}
