package org.edgeocr;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Drops what is more likely a pattern than text. It follows edgeocr_runtime/rerank/junk.py. */
final class Junk {
    private static final Pattern BARS = Pattern.compile("[|Iil!1 ]{5,}");
    private static final Pattern DIGITS = Pattern.compile("\\p{Nd}+");
    private static final Pattern LETTER_OR_DIGIT = Pattern.compile("[\\p{L}\\p{N}]");

    private Junk() {}

    static boolean hasLetterOrDigit(String text) {
        return LETTER_OR_DIGIT.matcher(text).find();
    }

    /** Null if nothing is left. */
    static Line without(Line line, Settings settings) {
        if (settings.leastLineConfidence == 0) return line;
        boolean bars = BARS.matcher(line.text).matches() && !DIGITS.matcher(line.text).matches();
        if (bars || !hasLetterOrDigit(line.text)) return null;
        double best = 0;
        List<Word> kept = new ArrayList<>();
        for (Word word : line.words) {
            best = Math.max(best, word.confidence);
            if (word.confidence >= settings.leastWordConfidence || DIGITS.matcher(word.text).matches()) {
                kept.add(word);
            }
        }
        return best < settings.leastLineConfidence || kept.isEmpty() ? null : new Line(kept);
    }
}
