package org.edgeocr;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** A model's classes, and the tables that the core takes for them. */
final class Alphabet {
    static final int SPACE = 1;
    private static final byte MARK = 0, LOWER = 1, UPPER = 2, DIGIT = 3;
    // As in edgeocr_runtime/decode/lookalikes.py.
    private static final String[] LOOKALIKES =
            "0Oo 1Il| cC kK sS uU vV wW xX zZ pP 5S 8B 2Z".split(" ");

    final int[] codes;
    private final Map<Integer, Integer> classes = new HashMap<>();

    Alphabet(String characters) {
        codes = codePoints(characters);
        for (int label = 0; label < codes.length; label++) classes.put(codes[label], label);
        if (!characters.startsWith("\0 ") || classes.size() != codes.length || codes.length > 65535) {
            throw new ModelException(
                    "manifest.json: the alphabet must be noise, the space and distinct characters");
        }
    }

    static int[] codePoints(String text) {
        int[] codes = new int[text.codePointCount(0, text.length())];
        for (int index = 0, at = 0; index < codes.length; at += Character.charCount(codes[index++])) {
            codes[index] = text.codePointAt(at);
        }
        return codes;
    }

    /** Lower case that keeps every character in its place. */
    static String lower(String text) {
        int[] codes = codePoints(text);
        for (int at = 0; at < codes.length; at++) codes[at] = Character.toLowerCase(codes[at]);
        return new String(codes, 0, codes.length);
    }

    String spell(int[] labels) {
        StringBuilder text = new StringBuilder();
        for (int label : labels) text.appendCodePoint(codes[label]);
        return text.toString();
    }

    ByteBuffer kinds() {
        ByteBuffer kinds = Core.allocate(codes.length);
        for (int code : codes) {
            byte letter = Character.isUpperCase(code) ? UPPER : LOWER;
            kinds.put(Character.isDigit(code) ? DIGIT : Character.isLetter(code) ? letter : MARK);
        }
        return kinds;
    }

    ByteBuffer folds() {
        ByteBuffer folds = Core.allocate(4 * codes.length);
        for (int code : codes) folds.putInt(Character.toLowerCase(code));
        return folds;
    }

    /** Pairs of a class and a group, up to the buffer's position. */
    ByteBuffer lookalikes() {
        ByteBuffer pairs = Core.allocate(8 * 4 * LOOKALIKES.length);
        for (int group = 0; group < LOOKALIKES.length; group++) {
            for (int code : codePoints(LOOKALIKES[group])) {
                if (classes.containsKey(code)) pairs.putInt(classes.get(code)).putInt(group);
            }
        }
        return pairs;
    }
}
