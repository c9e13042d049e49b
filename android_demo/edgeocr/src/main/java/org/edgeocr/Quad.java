package org.edgeocr;

import java.util.List;

/** Four corners in the upright frame's pixels, clockwise from the text's own top left. */
public final class Quad {
    private final double[] corners;

    Quad(double[] corners) {
        this.corners = corners;
    }

    public double x(int corner) {
        return corners[2 * corner];
    }

    public double y(int corner) {
        return corners[2 * corner + 1];
    }

    /** The rectangle around some characters, along the way that they face. */
    static Quad around(List<Char> chars) {
        if (chars.isEmpty()) return new Quad(new double[8]);
        double dx = 0, dy = 0;
        for (Char each : chars) {
            dx += each.quad.x(1) - each.quad.x(0) + each.quad.x(2) - each.quad.x(3);
            dy += each.quad.y(1) - each.quad.y(0) + each.quad.y(2) - each.quad.y(3);
        }
        double angle = Math.atan2(dy, dx), cos = Math.cos(angle), sin = Math.sin(angle);
        double left = Double.MAX_VALUE, right = -left, top = left, bottom = -left;
        for (Char each : chars) {
            for (int corner = 0; corner < 4; corner++) {
                double x = each.quad.x(corner), y = each.quad.y(corner);
                left = Math.min(left, x * cos + y * sin);
                right = Math.max(right, x * cos + y * sin);
                top = Math.min(top, y * cos - x * sin);
                bottom = Math.max(bottom, y * cos - x * sin);
            }
        }
        double[] box = {left, top, right, top, right, bottom, left, bottom}, turned = new double[8];
        for (int at = 0; at < 8 && !chars.isEmpty(); at += 2) {
            turned[at] = box[at] * cos - box[at + 1] * sin;
            turned[at + 1] = box[at] * sin + box[at + 1] * cos;
        }
        return new Quad(turned);
    }
}
