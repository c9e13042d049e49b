package org.edgeocr;

/** Four corners in the upright frame's pixels, clockwise from the text's own top left. */
public final class Quad {
    final double[] corners;

    Quad(double[] corners) {
        this.corners = corners;
    }

    public double x(int corner) {
        return corners[2 * corner];
    }

    public double y(int corner) {
        return corners[2 * corner + 1];
    }
}
