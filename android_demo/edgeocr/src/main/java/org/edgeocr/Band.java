package org.edgeocr;

/** Where a line of text lies in the upright frame. */
final class Band {
    static final double NOT_DETECTED = -1;

    final float[] ribs; // evenly spaced: x, y, and the vector from top to bottom
    final double score; // the detector's belief
    final double sense; // how sure it is that the line runs this way
    final double height, length;

    Band(float[] ribs, double score, double sense) {
        this.ribs = ribs;
        this.score = score;
        this.sense = sense;
        double[] size = new double[2];
        Core.measure(ribs, size);
        height = size[0];
        length = size[1];
    }

    static Band ofBox(double left, double top, double right, double bottom) {
        float middle = (float) ((top + bottom) / 2), tall = (float) (bottom - top);
        float[] ribs = {(float) left, middle, 0, tall, (float) right, middle, 0, tall};
        return new Band(ribs, NOT_DETECTED, 1);
    }

    /** The same place, read the other way up. */
    Band turned() {
        float[] reversed = new float[ribs.length];
        for (int at = 0; at < ribs.length; at++) {
            reversed[ribs.length - 4 - (at & ~3) + (at & 3)] = (at & 2) == 0 ? ribs[at] : -ribs[at];
        }
        return new Band(reversed, score, sense);
    }
}
