package org.edgeocr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One text that the current line's lattice can spell. */
final class Reading {
    final String text;
    final int[] labels, segments;
    double score;

    private Reading(String text, int[] labels, int[] segments, double score) {
        this.text = text;
        this.labels = labels;
        this.segments = segments;
        this.score = score;
    }

    /** From the core's one array: their count, their starts, their labels and their segments. */
    static List<Reading> unpack(int[] packed, double[] scores, Alphabet alphabet) {
        int count = packed[0], total = packed[1 + count];
        List<Reading> readings = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            int start = 2 + count + packed[1 + index], end = 2 + count + packed[2 + index];
            int[] labels = Arrays.copyOfRange(packed, start, end);
            int[] segments = Arrays.copyOfRange(packed, start + total, end + total);
            readings.add(new Reading(alphabet.spell(labels), labels, segments, scores[2 * index]));
        }
        return readings;
    }

    static int[] pack(List<Reading> readings) {
        int count = readings.size(), total = 0;
        for (Reading reading : readings) total += reading.labels.length;
        int[] packed = new int[2 + count + 2 * total];
        packed[0] = count;
        for (int index = 0; index < count; index++) {
            Reading reading = readings.get(index);
            int start = 2 + count + packed[1 + index], length = reading.labels.length;
            System.arraycopy(reading.labels, 0, packed, start, length);
            System.arraycopy(reading.segments, 0, packed, start + total, length);
            packed[2 + index] = packed[1 + index] + length;
        }
        return packed;
    }
}
