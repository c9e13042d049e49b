package org.edgeocr;

import java.text.Normalizer;
import org.jetbrains.annotations.NotNull;

/** What to read, and how long for. Each method returns a changed copy, so keep one and reuse it. */
public final class Options {
    private static final int ALLOW = 0, PATTERN = 1, WORDS = 2, LEXICON = 3; // as the engine's kinds

    final String[] constraints;
    final int[] region;
    final double deadlineMs;

    /** The whole frame, with no constraint and no deadline. */
    public Options() {
        this(new String[4], null, Double.POSITIVE_INFINITY);
    }

    private Options(String[] constraints, int[] region, double deadlineMs) {
        this.constraints = constraints;
        this.region = region;
        this.deadlineMs = deadlineMs;
    }

    /** A line keeps to these characters. The space is always allowed. */
    public @NotNull Options allow(@NotNull String characters) {
        return with(ALLOW, characters);
    }

    /** A whole line matches this regular expression. */
    public @NotNull Options pattern(@NotNull String regex) {
        return with(PATTERN, regex);
    }

    /** These words are favoured, in any case. */
    public @NotNull Options words(@NotNull Iterable<String> words) {
        return with(WORDS, listed(words));
    }

    /** A line is one or more of these entries. They match in any case, and come back as spelled here. */
    public @NotNull Options lexicon(@NotNull Iterable<String> entries) {
        return with(LEXICON, listed(entries));
    }

    /** The part to read, in the upright frame's pixels. Quads stay in those of the whole frame. */
    public @NotNull Options region(int x, int y, int width, int height) {
        return new Options(constraints, new int[] {x, y, width, height}, deadlineMs);
    }

    /** Return what is done by then, the most prominent lines first. See {@link Result#complete}. */
    public @NotNull Options deadlineMs(double milliseconds) {
        if (!(milliseconds >= 0)) throw new IllegalArgumentException("a deadline is from 0 up, not " + milliseconds);
        return new Options(constraints, region, milliseconds);
    }

    private Options with(int kind, String source) {
        String[] changed = constraints.clone();
        changed[kind] = Normalizer.normalize(source, Normalizer.Form.NFC);
        return new Options(changed, region, deadlineMs);
    }

    private static String listed(Iterable<String> entries) {
        StringBuilder lines = new StringBuilder();
        for (String entry : entries) lines.append(entry.replace('\n', ' ').replace("\uFEFF", "")).append('\n');
        return lines.toString();
    }
}
