package org.edgeocr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The engine's flat arrays, on their way to a {@link Result}. */
final class Flat {
    private static final String[] STAGES = {"frame", "detect", "rectify", "lattice", "decode", "rerank"};

    private final int width, height;
    private final boolean complete;
    private final double[] timings;
    private final List<Char> chars = new ArrayList<>();
    private final List<Word> words = new ArrayList<>();
    private final List<Line> lines = new ArrayList<>();
    private final List<Block> blocks = new ArrayList<>();
    private final List<List<Alternative>> alternatives = new ArrayList<>();

    Flat(int width, int height, boolean complete, int[] codes, double[] confidences, double[] quads,
            int[] wordEnds, double[] wordQuads, double[] wordConfidences, boolean[] wordClipped,
            int[] lineEnds, double[] lineQuads, double[] lineConfidences, boolean[] lineClipped,
            int[] blockEnds, double[] blockQuads, int[] trackIds, double[] timings) {
        this.width = width;
        this.height = height;
        this.complete = complete;
        this.timings = timings;
        for (int at = 0; at < codes.length; at++) {
            chars.add(new Char(new String(codes, at, 1), quad(quads, at), confidences[at]));
        }
        for (int at = 0; at < wordEnds.length; at++) {
            words.add(new Word(part(chars, wordEnds, at), quad(wordQuads, at), wordConfidences[at], wordClipped[at]));
        }
        for (int at = 0; at < lineEnds.length; at++) {
            alternatives.add(new ArrayList<Alternative>());
            lines.add(new Line(part(words, lineEnds, at), quad(lineQuads, at), lineConfidences[at], lineClipped[at],
                    alternatives.get(at), trackIds[at]));
        }
        for (int at = 0; at < blockEnds.length; at++) {
            blocks.add(new Block(part(lines, blockEnds, at), quad(blockQuads, at)));
        }
    }

    /** The line has a view of its list. */
    void addAlternative(int line, byte[] text, double confidence) {
        alternatives.get(line).add(new Alternative(Engine.text(text), confidence));
    }

    /** `before` is the milliseconds that were spent before the engine began. */
    Result result(double before) {
        Map<String, Double> times = new LinkedHashMap<>();
        for (int at = 0; at < STAGES.length; at++) times.put(STAGES[at], timings[at] + (at == 0 ? before : 0));
        times.put("total", timings[STAGES.length] + before);
        return new Result(lines, blocks, width, height, complete, times);
    }

    private static Quad quad(double[] quads, int index) {
        return new Quad(Arrays.copyOfRange(quads, 8 * index, 8 * index + 8));
    }

    private static <T> List<T> part(List<T> items, int[] ends, int index) {
        return new ArrayList<>(items.subList(index == 0 ? 0 : ends[index - 1], ends[index]));
    }
}
