package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** From printed to logical order. It follows edgeocr_runtime/bidi.py. */
final class Bidi {
    private static final String MIRRORED = "()[]{}<>«»";
    private static final Pattern LEFT_TO_RIGHT =
            Pattern.compile("L(?:[^R]*[L0])?(?:(?<=0)\\$+)?|\\$*0+(?:\\.0+)*\\$*");
    private static final Pattern RIGHT_TO_LEFT = Pattern.compile("R(?:[^L]*R)?");
    private static final Pattern WHOLE = Pattern.compile(".+");

    private Bidi() {}

    static boolean runsRightToLeft(String text) {
        String codes = codes(text);
        return codes.contains("R") && codes.replace("R", "").length() <= codes.replace("L", "").length();
    }

    static Line inLogicalOrder(Line line) {
        String codes = codes(line.text);
        if (!codes.contains("R")) return line;
        List<Char> printed = new ArrayList<>();
        for (Word word : line.words) {
            printed.addAll(word.chars);
            printed.add(null);
        }
        List<Char> chars = new ArrayList<>(printed);
        Matcher part = (runsRightToLeft(line.text) ? WHOLE : RIGHT_TO_LEFT).matcher(codes);
        while (part.find()) {
            for (int at = part.start(); at < part.end(); at++) chars.set(at, mirrored(printed.get(at)));
            Matcher run = LEFT_TO_RIGHT.matcher(codes).region(part.start(), part.end());
            while (run.find()) {
                for (int at = run.start(); at < run.end(); at++) {
                    chars.set(at, printed.get(run.start() + run.end() - 1 - at));
                }
            }
            Collections.reverse(chars.subList(part.start(), part.end()));
        }
        return Line.of(chars);
    }

    private static Char mirrored(Char shown) {
        int index = shown == null ? -1 : MIRRORED.indexOf(shown.text);
        if (index < 0) return shown;
        return new Char(String.valueOf(MIRRORED.charAt(index ^ 1)), shown.quad, shown.confidence);
    }

    private static String codes(String text) {
        StringBuilder codes = new StringBuilder();
        for (int code : Alphabet.codePoints(text)) codes.append(codeOf(Character.getDirectionality(code)));
        return codes.toString();
    }

    private static char codeOf(byte directionality) {
        switch (directionality) {
            case Character.DIRECTIONALITY_LEFT_TO_RIGHT:
                return 'L';
            case Character.DIRECTIONALITY_RIGHT_TO_LEFT:
            case Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC:
                return 'R';
            case Character.DIRECTIONALITY_EUROPEAN_NUMBER:
            case Character.DIRECTIONALITY_ARABIC_NUMBER:
                return '0';
            case Character.DIRECTIONALITY_EUROPEAN_NUMBER_TERMINATOR:
                return '$';
            case Character.DIRECTIONALITY_EUROPEAN_NUMBER_SEPARATOR:
            case Character.DIRECTIONALITY_COMMON_NUMBER_SEPARATOR:
                return '.';
            default:
                return ' ';
        }
    }
}
