package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Rescores the few best readings. It follows edgeocr_runtime/rerank/second_pass.py. */
final class SecondPass {
    private static final double SETTLED = 2.5, CLOSE_CALL = 2.5, LONE_DIGIT = 2;

    private final Core core;
    private final Settings settings;
    private final WordModel words;

    SecondPass(Core core, Settings settings) {
        this.core = core;
        this.settings = settings;
        words = core.hasWords && settings.words != 0 ? new WordModel(core) : null;
    }

    void rerank(List<Reading> readings) {
        if (readings.size() < 2 || readings.get(0).score - readings.get(1).score > SETTLED) return;
        double best = Double.NEGATIVE_INFINITY;
        for (Reading reading : readings) {
            if (reading.text.equals("0") || reading.text.equals("1")) reading.score += LONE_DIGIT;
            if (words != null) {
                double offset = settings.wordOffset * reading.labels.length;
                reading.score += settings.words * (words.logScore(reading.text) + offset);
            }
            best = Math.max(best, reading.score);
        }
        List<Reading> close = new ArrayList<>();
        for (Reading reading : readings) {
            if (reading.score > best - CLOSE_CALL && !reading.text.isEmpty()) close.add(reading);
        }
        if (core.hasShapes && close.size() > 1) weighShapes(close);
        Collections.sort(readings, new Comparator<Reading>() {
            @Override
            public int compare(Reading a, Reading b) {
                return Double.compare(b.score, a.score);
            }
        });
    }

    private void weighShapes(List<Reading> close) {
        float[] misfits = new float[close.size()];
        Core.misfits(core.handle, Reading.pack(close), misfits);
        double least = Double.MAX_VALUE;
        for (float misfit : misfits) least = Math.min(least, misfit);
        for (int index = 0; index < misfits.length; index++) {
            close.get(index).score -= settings.shape * (misfits[index] - least);
        }
    }
}
