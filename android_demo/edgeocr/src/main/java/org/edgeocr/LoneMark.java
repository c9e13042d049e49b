package org.edgeocr;

import java.util.Arrays;

/** The one character or short word on a plain frame. It follows edgeocr_runtime/crop.py. */
final class LoneMark {
    private static final int SIDE = 160, LEAST_CONTRAST = 30, LOWEST = 8, WIDEST = 8;
    private static final double MARGIN = 0.15, BLANK = 0.35;

    private LoneMark() {}

    /** Null if the frame shows more than that, or nothing. */
    static Band find(Frame frame) {
        int width = frame.width(), height = frame.height();
        double[] ink = inkBox(frame);
        if (ink == null) return null;
        double room = Math.max(ink[3] - ink[1], ink[2] - ink[0]);
        if (6 * room < Math.max(width, height)) {
            int[] near = {
                Math.max((int) (ink[0] - room), 0), Math.max((int) (ink[1] - room), 0),
                Math.min((int) (ink[2] + room) + 1, width), Math.min((int) (ink[3] + room) + 1, height),
            };
            if ((ink = inkBox(frame.cropped(near))) == null) return null;
            for (int side = 0; side < 4; side++) ink[side] += near[side % 2];
        }
        double tall = ink[3] - ink[1], wide = ink[2] - ink[0], margin = MARGIN * tall;
        boolean wholeFrame = tall >= height && wide >= width;
        if (wholeFrame || tall < LOWEST || wide <= 0.05 * tall || wide >= WIDEST * tall) return null;
        return Band.ofBox(ink[0] - 2 * margin, ink[1] - margin, ink[2] + 2 * margin, ink[3] + margin);
    }

    /** Around everything that stands out from the usual shade. */
    private static double[] inkBox(Frame frame) {
        double zoom = Math.min((double) SIDE / Math.max(frame.width(), frame.height()), 1);
        int width = Math.max((int) Math.rint(frame.width() * zoom), 1);
        int height = Math.max((int) Math.rint(frame.height() * zoom), 1);
        byte[] grey = Core.grey(frame.planes, frame.layout, width, height);
        int[] shades = new int[((width + 3) / 4) * ((height + 3) / 4)];
        for (int y = 0, at = 0; y < height; y += 4) {
            for (int x = 0; x < width; x += 4) shades[at++] = grey[y * width + x] & 255;
        }
        Arrays.sort(shades);
        int usual = (shades[shades.length / 2] + shades[(shades.length - 1) / 2]) / 2, strongest = 0;
        int[] rows = new int[height], columns = new int[width];
        for (int at = 0; at < grey.length; at++) {
            int contrast = Math.abs((grey[at] & 255) - usual);
            rows[at / width] = Math.max(rows[at / width], contrast);
            columns[at % width] = Math.max(columns[at % width], contrast);
            strongest = Math.max(strongest, contrast);
        }
        if (strongest < LEAST_CONTRAST) return null;
        double[] across = inked(columns, strongest, frame.width());
        double[] down = inked(rows, strongest, frame.height());
        return new double[] {across[0], down[0], across[1], down[1]};
    }

    private static double[] inked(int[] contrasts, int strongest, double length) {
        int first = 0, end = contrasts.length;
        while (contrasts[first] < BLANK * strongest) first++;
        while (contrasts[end - 1] < BLANK * strongest) end--;
        return new double[] {first * length / contrasts.length, end * length / contrasts.length};
    }
}
