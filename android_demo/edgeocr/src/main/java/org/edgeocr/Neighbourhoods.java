package org.edgeocr;

import java.util.ArrayList;
import java.util.List;

/** Separate boxes that hold some bands, with room for words that the last look missed. */
final class Neighbourhoods {
    private Neighbourhoods() {}

    static List<int[]> around(List<Band> bands, int width, int height, double scale) {
        double cell = 8 / scale;
        List<int[]> groups = new ArrayList<>(), boxes = new ArrayList<>();
        for (Band band : bands) merge(groups, cellsAround(band, cell));
        for (int[] group : groups) {
            int[] box = {
                Math.max((int) (group[0] * cell), 0), Math.max((int) (group[1] * cell), 0),
                Math.min((int) (group[2] * cell), width), Math.min((int) (group[3] * cell), height),
            };
            if (box[0] < box[2] && box[1] < box[3]) boxes.add(box);
        }
        return boxes;
    }

    private static int[] cellsAround(Band band, double cell) {
        int[] box = new int[4];
        for (int axis = 0; axis < 2; axis++) {
            double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
            for (int at = axis; at < band.ribs.length; at += 4) {
                low = Math.min(low, band.ribs[at]);
                high = Math.max(high, band.ribs[at]);
            }
            double reach = 2.5 + 2 * Math.abs((double) band.ribs[3 - axis]) / Math.max(band.height, 1e-3);
            box[axis] = (int) (low / cell - reach);
            box[2 + axis] = (int) (high / cell + reach) + 1;
        }
        return box;
    }

    /** Boxes that touch become one. */
    private static void merge(List<int[]> groups, int[] box) {
        for (int index = 0; index < groups.size(); index++) {
            int[] other = groups.get(index);
            if (box[0] > other[2] || other[0] > box[2] || box[1] > other[3] || other[1] > box[3]) continue;
            for (int axis = 0; axis < 2; axis++) {
                box[axis] = Math.min(box[axis], other[axis]);
                box[2 + axis] = Math.max(box[2 + axis], other[2 + axis]);
            }
            groups.remove(index);
            index = -1;
        }
        groups.add(box);
    }
}
