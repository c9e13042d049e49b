package org.edgeocr.demo;

/** From the sensor to the screen. Angles are in degrees, and the picture is fitted whole. */
final class Geometry {
    private static final double CARD_ASPECT = 85.6 / 54;

    private final double scale, left, top, viewWidth;
    private final boolean mirrored;

    /** For an upright frame, shown in the middle of a view. */
    Geometry(int width, int height, int viewWidth, int viewHeight, boolean mirrored) {
        scale = Math.min((double) viewWidth / width, (double) viewHeight / height);
        left = (viewWidth - scale * width) / 2;
        top = (viewHeight - scale * height) / 2;
        this.viewWidth = viewWidth;
        this.mirrored = mirrored;
    }

    float x(double inFrame) {
        double x = left + scale * inFrame;
        return (float) (mirrored ? viewWidth - x : x);
    }

    float y(double inFrame) {
        return (float) (top + scale * inFrame);
    }

    /** The clockwise turn that makes a frame upright. `display` is Display.getRotation() × 90. */
    static int rotation(int sensor, int display, boolean facesUser) {
        return (sensor + (facesUser ? display : 360 - display)) % 360;
    }

    /**
     * A TextureView turns the camera's buffer to the device's natural orientation, and stretches it
     * to fill the view. These Matrix values undo the stretch and the display's turn.
     */
    static float[] previewTransform(
            int bufferWidth, int bufferHeight, int sensor, int display, int viewWidth, int viewHeight) {
        double width = sensor % 180 == 0 ? bufferWidth : bufferHeight;
        double height = sensor % 180 == 0 ? bufferHeight : bufferWidth;
        double fit = display % 180 == 0
                ? Math.min(viewWidth / width, viewHeight / height)
                : Math.min(viewWidth / height, viewHeight / width);
        double sx = fit * width / viewWidth, sy = fit * height / viewHeight;
        double cos = Math.cos(Math.toRadians(-display)), sin = Math.sin(Math.toRadians(-display));
        double x = viewWidth / 2.0, y = viewHeight / 2.0;
        return new float[] {
            (float) (cos * sx), (float) (-sin * sy), (float) (x - cos * sx * x + sin * sy * y),
            (float) (sin * sx), (float) (cos * sy), (float) (y - sin * sx * x - cos * sy * y),
            0, 0, 1,
        };
    }

    /** The x, y, width and height of the part of an upright frame that is scanned: a card's shape, if it fits. */
    static int[] viewfinder(int width, int height) {
        int margin = Math.min(width, height) / 32, inner = width - 2 * margin;
        int top = Math.max(margin, (int) (height - inner / CARD_ASPECT) / 2);
        return new int[] {margin, top, inner, height - 2 * top};
    }

    /** How far a point is from a convex outline of x, y pairs. It is 0 inside. */
    static double distance(float[] outline, double x, double y) {
        double nearest = Double.MAX_VALUE;
        int sides = 0;
        for (int at = 0; at < outline.length; at += 2) {
            int next = (at + 2) % outline.length;
            double dx = outline[next] - outline[at], dy = outline[next + 1] - outline[at + 1];
            double px = x - outline[at], py = y - outline[at + 1];
            double along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy + 1e-9)));
            nearest = Math.min(nearest, Math.hypot(px - along * dx, py - along * dy));
            sides += (int) Math.signum(dx * py - dy * px);
        }
        return Math.abs(sides) == outline.length / 2 ? 0 : nearest;
    }

    /** For an EXIF orientation: whether to mirror left to right, then the clockwise turn. */
    static boolean exifMirrors(int orientation) {
        return orientation == 2 || orientation == 4 || orientation == 5 || orientation == 7;
    }

    static int exifRotation(int orientation) {
        int[] degrees = {0, 0, 0, 180, 180, 270, 90, 90, 270};
        return orientation > 0 && orientation < degrees.length ? degrees[orientation] : 0;
    }
}
