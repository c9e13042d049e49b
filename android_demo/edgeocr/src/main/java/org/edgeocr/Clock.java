package org.edgeocr;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** One read's time. Each stage lasts until the next begins. */
final class Clock {
    static final int FRAME = 0, DETECT = 1, RECTIFY = 2, LATTICE = 3, DECODE = 4, RERANK = 5;
    private static final String[] STAGES = {"frame", "detect", "rectify", "lattice", "decode", "rerank"};

    private final long[] spent = new long[STAGES.length];
    private final long start = System.nanoTime();
    private long since = start;
    private int stage = FRAME;

    void begin(int next) {
        long now = System.nanoTime();
        spent[stage] += now - since;
        since = now;
        stage = next;
    }

    Map<String, Double> milliseconds() {
        begin(stage);
        Map<String, Double> timings = new LinkedHashMap<>();
        for (int index = 0; index < STAGES.length; index++) timings.put(STAGES[index], spent[index] / 1e6);
        timings.put("total", (since - start) / 1e6);
        return Collections.unmodifiableMap(timings);
    }
}
