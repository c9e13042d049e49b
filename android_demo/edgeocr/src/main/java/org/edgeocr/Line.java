package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

public final class Line {
    public final List<Word> words;
    public final String text;
    public final Quad quad;
    /** The mean of its words', weighted by their lengths. */
    public final double confidence;

    Line(List<Word> words) {
        StringBuilder spelled = new StringBuilder();
        double right = 0;
        for (Word word : words) {
            spelled.append(spelled.length() > 0 ? " " : "").append(word.text);
            right += word.confidence * word.chars.size();
        }
        this.words = Collections.unmodifiableList(words);
        List<Char> chars = characters();
        text = spelled.toString();
        quad = Quad.around(chars);
        confidence = right / Math.max(chars.size(), 1);
    }

    /** A null stands for a space. */
    static Line of(List<Char> chars) {
        List<Word> words = new ArrayList<>();
        for (int start = 0, end = 0; end <= chars.size(); end++) {
            if (end < chars.size() && chars.get(end) != null) continue;
            if (end > start) words.add(new Word(new ArrayList<>(chars.subList(start, end))));
            start = end + 1;
        }
        return new Line(words);
    }

    List<Char> characters() {
        List<Char> chars = new ArrayList<>();
        for (Word word : words) chars.addAll(word.chars);
        return chars;
    }
}
