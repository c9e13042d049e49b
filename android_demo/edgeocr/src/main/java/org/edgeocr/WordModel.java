package org.edgeocr;

import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/** The word bigram model. It follows edgeocr_runtime/language/words.py. */
final class WordModel {
    // Spelled out, as \w means other letters on Android than on the desktop.
    private static final Pattern PARSED = Pattern.compile((
            "(https?://|www\\.)[W-]+(\\.[W-]+)+(/\\S*)?"
            + "|[W.+-]+@[W-]+(\\.[W-]+)+"
            + "|[W-]+\\.(com|org|net|edu|gov|co\\.[W][W])"
            + "|[-+#$€£¥]?\\d+([.,:/-]\\d+)*(%|€|°[cf]?|st|nd|rd|th|[ap]m|[kmc]?[glm]|p|s|x)?"
            ).replace("W", "\\p{L}\\p{N}_"));
    private static final Pattern LETTERS = Pattern.compile("\\p{L}+");
    private static final Pattern DIGITS = Pattern.compile("\\p{Nd}+");
    private static final Pattern JOINERS = Pattern.compile("[-/&.,:]+|'s$");
    private static final Pattern EDGE_MARKS =
            Pattern.compile("^M+|M+$".replace("M", "[\"'()\\[\\]{}<>«».,:;!?*®©]"));
    private static final int LONGEST_PARSED = 200; // Java's matcher recurses over repeated groups
    private static final double BACKOFF = -0.92;

    private final Core core;

    WordModel(Core core) {
        this.core = core;
    }

    double logScore(String text) {
        double total = 0;
        String before = "";
        for (String token : Alphabet.lower(text).split(" ")) {
            if (token.isEmpty()) continue;
            String inner = EDGE_MARKS.matcher(token).replaceAll("");
            if (inner.isEmpty()) inner = token;
            if (!LETTERS.matcher(inner).matches() && (!Junk.hasLetterOrDigit(inner)
                    || (inner.length() <= LONGEST_PARSED && PARSED.matcher(inner).matches()))) {
                total += parsed(inner);
                before = "";
                continue;
            }
            for (String word : JOINERS.split(inner)) {
                if (word.isEmpty()) continue;
                total += wordScore(word, before);
                before = word;
            }
        }
        return total;
    }

    private double wordScore(String word, String before) {
        long key = checksum(word);
        int cost = before.isEmpty() ? -1 : Core.wordCost(core.handle, checksum(before) << 32 | key);
        if (cost >= 0) return -cost / 16.0;
        cost = Core.wordCost(core.handle, key);
        if (cost >= 0) return -cost / 16.0 + (before.isEmpty() ? 0 : BACKOFF);
        if (LETTERS.matcher(word).matches()) return -11 - 0.9 * word.length();
        return parsed(word) - (DIGITS.matcher(word).matches() ? 0 : 3);
    }

    private static double parsed(String word) {
        return -6 - 0.6 * word.length();
    }

    private static long checksum(String word) {
        CRC32 crc = new CRC32();
        crc.update(word.getBytes(StandardCharsets.UTF_8));
        return crc.getValue();
    }
}
