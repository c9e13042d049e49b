package org.edgeocr;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.ImageFormat;
import android.graphics.Rect;
import android.media.Image;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import org.jetbrains.annotations.NotNull;

/**
 * A view of a camera's pixels. A direct buffer is not copied, so leave it unchanged until the read
 * returns. Each buffer is read from its position to its limit, and strides are in bytes.
 */
public final class Frame {
    private static final int LONGEST_SIDE = 1 << 14;
    private static final long MOST_PIXELS = 1 << 26;

    final ByteBuffer[] planes; // Y, U and V, or one of RGBA
    final int[] layout; // the width and height, and then each plane's row and pixel strides

    private Frame(ByteBuffer[] planes, int[] layout) {
        this.planes = planes;
        this.layout = layout;
    }

    /** A Y plane, then V and U interleaved, with no padding. */
    public static @NotNull Frame fromNv21(@NotNull byte[] data, int width, int height) {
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
    public static @NotNull Frame fromPlanes(@NotNull ByteBuffer y, @NotNull ByteBuffer u, @NotNull ByteBuffer v,
            int width, int height, int rowStride, int uvRowStride, int uvPixelStride) {
        checkSize(width, height);
        int halfWidth = (width + 1) / 2, halfHeight = (height + 1) / 2;
        checkPlane("Y", y, width, height, rowStride, 1, 1);
        checkPlane("U", u, halfWidth, halfHeight, uvRowStride, uvPixelStride, 1);
        checkPlane("V", v, halfWidth, halfHeight, uvRowStride, uvPixelStride, 1);
        int[] layout = {width, height, rowStride, 1, uvRowStride, uvPixelStride, uvRowStride, uvPixelStride};
        return new Frame(new ByteBuffer[] {direct(y), direct(u), direct(v)}, layout);
    }

    /** Alpha is ignored. */
    public static @NotNull Frame fromRgba(@NotNull ByteBuffer pixels, int width, int height, int rowStride) {
        checkSize(width, height);
        checkPlane("RGBA", pixels, width, height, rowStride, 4, 4);
        return new Frame(new ByteBuffer[] {direct(pixels)}, new int[] {width, height, rowStride, 4});
    }

    /** The crop of a YUV_420_888 image, which must stay open until the read returns. */
    public static @NotNull Frame fromImage(@NotNull Image image) {
        if (image.getFormat() != ImageFormat.YUV_420_888) {
            throw new IllegalArgumentException("the image must be YUV_420_888, not " + image.getFormat());
        }
        Rect crop = image.getCropRect();
        if (crop.isEmpty()) crop = new Rect(0, 0, image.getWidth(), image.getHeight());
        Image.Plane[] own = image.getPlanes();
        return fromPlanes(from(own[0], crop.left, crop.top), from(own[1], crop.left / 2, crop.top / 2),
                from(own[2], crop.left / 2, crop.top / 2), crop.width(), crop.height(),
                own[0].getRowStride(), own[1].getRowStride(), own[1].getPixelStride());
    }

    /** A copy of any bitmap, a hardware one too. Transparent parts are laid on white. */
    public static @NotNull Frame fromBitmap(@NotNull Bitmap bitmap) {
        int width = bitmap.getWidth(), height = bitmap.getHeight();
        checkSize(width, height);
        // A software canvas cannot draw one. The constant itself is not in Android 7.
        boolean hardware = "HARDWARE".equals(String.valueOf(bitmap.getConfig()));
        Bitmap source = hardware ? bitmap.copy(Bitmap.Config.ARGB_8888, false) : bitmap;
        if (source == null) throw new IllegalArgumentException("the hardware bitmap cannot be copied");
        Bitmap opaque = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
        opaque.eraseColor(Color.WHITE);
        new Canvas(opaque).drawBitmap(source, null, new Rect(0, 0, width, height), null);
        ByteBuffer pixels = ByteBuffer.allocateDirect(opaque.getByteCount());
        opaque.copyPixelsToBuffer(pixels.duplicate());
        Frame frame = fromRgba(pixels, width, height, opaque.getRowBytes());
        opaque.recycle();
        if (hardware) source.recycle();
        return frame;
    }

    public int width() {
        return layout[0];
    }

    public int height() {
        return layout[1];
    }

    private static ByteBuffer from(Image.Plane plane, int x, int y) {
        ByteBuffer rest = plane.getBuffer().slice();
        ((Buffer) rest).position(y * plane.getRowStride() + x * plane.getPixelStride());
        return rest;
    }

    private static void checkSize(int width, int height) {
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
