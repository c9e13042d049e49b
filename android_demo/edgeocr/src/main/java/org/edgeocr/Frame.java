package org.edgeocr;

import java.nio.Buffer;
import java.nio.ByteBuffer;

/**
 * A view of a camera's pixels. A direct buffer is not copied, so leave it unchanged until the read
 * returns. Each buffer is read from its position to its limit, and strides are in bytes.
 */
public final class Frame {
    private static final int LONGEST_SIDE = 1 << 14;
    private static final long MOST_PIXELS = 1 << 26;
    // A plane's layout.
    private static final int ORIGIN = 0, ROW = 1, PIXEL = 2, HEIGHT = 4, WIDTH = 5, PLANE = 6;

    final ByteBuffer[] planes; // Y, U and V, or one of blue, green and red
    final int[] layout;

    private Frame(ByteBuffer[] planes, int[] layout) {
        this.planes = planes;
        this.layout = layout;
    }

    /** A Y plane, then V and U interleaved, with no padding. */
    public static Frame fromNv21(byte[] data, int width, int height) {
        checkSize(width, height);
        int luma = width * height, row = width + width % 2;
        int needed = luma + row * ((height + 1) / 2);
        // A buffer with a byte to spare for every row is most likely padded, and would be misread.
        if (data.length < needed || data.length >= needed + height) {
            throw new IllegalArgumentException("an NV21 frame of " + width + "x" + height + " needs "
                    + needed + " bytes, not " + data.length + ". For padded rows, use fromPlanes.");
        }
        ByteBuffer all = direct(ByteBuffer.wrap(data)), u = all.duplicate(), v = all.duplicate();
        ((Buffer) u).position(luma + 1); // ByteBuffer's own override is not in old Androids
        ((Buffer) v).position(luma);
        return fromPlanes(all, u, v, width, height, width, row, 2);
    }

    /** The three planes of YUV_420_888, whose U and V share their strides. */
    public static Frame fromPlanes(ByteBuffer y, ByteBuffer u, ByteBuffer v, int width, int height,
            int rowStride, int uvRowStride, int uvPixelStride) {
        checkSize(width, height);
        int halfWidth = (width + 1) / 2, halfHeight = (height + 1) / 2;
        checkPlane("Y", y, width, height, rowStride, 1, 1);
        checkPlane("U", u, halfWidth, halfHeight, uvRowStride, uvPixelStride, 1);
        checkPlane("V", v, halfWidth, halfHeight, uvRowStride, uvPixelStride, 1);
        return new Frame(new ByteBuffer[] {direct(y), direct(u), direct(v)}, new int[] {
            0, rowStride, 1, 0, height, width,
            0, uvRowStride, uvPixelStride, 0, halfHeight, halfWidth,
            0, uvRowStride, uvPixelStride, 0, halfHeight, halfWidth,
        });
    }

    /** Alpha is ignored. */
    public static Frame fromRgba(ByteBuffer pixels, int width, int height, int rowStride) {
        checkSize(width, height);
        checkPlane("RGBA", pixels, width, height, rowStride, 4, 4);
        int[] layout = {2, rowStride, 4, -1, height, width};
        return new Frame(new ByteBuffer[] {direct(pixels)}, layout);
    }

    public int width() {
        return layout[WIDTH];
    }

    public int height() {
        return layout[HEIGHT];
    }

    Frame turned(int degrees) {
        if (degrees % 90 != 0) {
            throw new IllegalArgumentException("rotation must be 0, 90, 180 or 270, not " + degrees);
        }
        int[] now = layout.clone();
        for (int turn = 0; turn < (degrees / 90 & 3); turn++) {
            int[] before = now.clone();
            for (int at = 0; at < now.length; at += PLANE) {
                now[at + ORIGIN] += (before[at + HEIGHT] - 1) * before[at + ROW];
                now[at + ROW] = before[at + PIXEL];
                now[at + PIXEL] = -before[at + ROW];
                now[at + HEIGHT] = before[at + WIDTH];
                now[at + WIDTH] = before[at + HEIGHT];
            }
        }
        return new Frame(planes, now);
    }

    /** A box of left, top, right and bottom, inside the frame. */
    Frame cropped(int[] box) {
        int[] part = layout.clone();
        for (int at = 0; at < part.length; at += PLANE) {
            int halved = at > 0 ? 1 : 0, left = box[0] >> halved, top = box[1] >> halved;
            part[at + ORIGIN] += top * part[at + ROW] + left * part[at + PIXEL];
            part[at + WIDTH] = (box[2] + halved >> halved) - left;
            part[at + HEIGHT] = (box[3] + halved >> halved) - top;
        }
        return new Frame(planes, part);
    }

    static void checkSize(int width, int height) {
        if (Math.min(width, height) < 1 || Math.max(width, height) > LONGEST_SIDE
                || (long) width * height > MOST_PIXELS) {
            throw new IllegalArgumentException("a frame of " + width + "x" + height + " is empty, or "
                    + "over the limit of " + MOST_PIXELS + " pixels and " + LONGEST_SIDE + " a side");
        }
    }

    /** A plane may end at its last pixel, as Android's do. */
    private static void checkPlane(
            String name, ByteBuffer plane, int width, int height, int row, int step, int bytes) {
        long line = (long) (width - 1) * step + bytes, needed = (long) (height - 1) * row + line;
        if (step < 1 || row < line) {
            throw new IllegalArgumentException("the " + name + " plane's strides, " + row + " and "
                    + step + ", are too small for a width of " + width);
        }
        if (plane.remaining() < needed) {
            throw new IllegalArgumentException("the " + name + " plane of " + width + "x" + height
                    + " needs " + needed + " bytes, but has " + plane.remaining());
        }
    }

    private static ByteBuffer direct(ByteBuffer buffer) {
        if (buffer.isDirect()) return buffer.slice();
        ByteBuffer copy = ByteBuffer.allocateDirect(buffer.remaining());
        copy.duplicate().put(buffer.duplicate());
        return copy;
    }
}
