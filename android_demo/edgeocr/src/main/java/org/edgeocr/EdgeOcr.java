package org.edgeocr;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.ImageFormat;
import android.graphics.Rect;
import android.media.Image;
import java.io.Closeable;
import java.nio.ByteBuffer;

/**
 * Reads text from camera frames, on the device. Open it and read off the main thread. Threads may
 * share one, and take turns.
 *
 * <p>A bad frame is an {@link IllegalArgumentException}, and a bad bundle a {@link ModelException}.
 * A rotation is the degrees clockwise that make the frame upright.
 */
public final class EdgeOcr implements Closeable {
    private static final int MOST_DEFAULT_THREADS = 4, MOST_THREADS = 256;

    private final Engine engine;
    private final int threads;
    private Core core;

    private EdgeOcr(Bundle bundle, String language, int threads) {
        if (threads < 1) throw new IllegalArgumentException("threads must be at least 1");
        this.threads = Math.min(threads, MOST_THREADS);
        String name = language + ".pack";
        LanguagePack pack =
                language == null ? null : new LanguagePack(name, bundle.load(name), bundle.alphabet);
        core = new Core(bundle, pack, this.threads);
        engine = new Engine(core, bundle);
    }

    /** With the default bundle, which this library carries. */
    public static EdgeOcr open(Context context) {
        return open(ModelFiles.inAssets(context.getAssets(), "edgeocr"));
    }

    /** With the bundle's own language, and up to four threads. */
    public static EdgeOcr open(ModelFiles files) {
        Bundle bundle = new Bundle(files);
        int cores = Runtime.getRuntime().availableProcessors();
        return new EdgeOcr(bundle, bundle.language, Math.min(cores, MOST_DEFAULT_THREADS));
    }

    /** The language is the code of a pack among the files, or null to read by sight alone. */
    public static EdgeOcr open(ModelFiles files, String language, int threads) {
        return new EdgeOcr(new Bundle(files), language, threads);
    }

    /** Opening does this too, the first time. */
    public static void loadLibraries() {
        Core.loadLibraries();
    }

    /** How many the detector may use. */
    public int threads() {
        return threads;
    }

    /** A YUV_420_888 image, which must stay open until this returns. Its crop is what is read. */
    public Result read(Image image, int rotation) {
        Clock clock = new Clock();
        if (image.getFormat() != ImageFormat.YUV_420_888) {
            throw new IllegalArgumentException("the image must be YUV_420_888, not " + image.getFormat());
        }
        Image.Plane[] planes = image.getPlanes();
        Frame frame = Frame.fromPlanes(planes[0].getBuffer(), planes[1].getBuffer(),
                planes[2].getBuffer(), image.getWidth(), image.getHeight(), planes[0].getRowStride(),
                planes[1].getRowStride(), planes[1].getPixelStride());
        Rect crop = image.getCropRect();
        if (!crop.isEmpty()) frame = frame.cropped(new int[] {crop.left, crop.top, crop.right, crop.bottom});
        return read(frame, rotation, clock);
    }

    /** A software bitmap. Transparent parts are laid on white. */
    public Result read(Bitmap bitmap, int rotation) {
        Clock clock = new Clock();
        int width = bitmap.getWidth(), height = bitmap.getHeight();
        Frame.checkSize(width, height);
        Bitmap opaque = Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
        opaque.eraseColor(Color.WHITE);
        new Canvas(opaque).drawBitmap(bitmap, null, new Rect(0, 0, width, height), null);
        ByteBuffer pixels = ByteBuffer.allocateDirect(opaque.getByteCount());
        opaque.copyPixelsToBuffer(pixels.duplicate());
        Frame frame = Frame.fromRgba(pixels, width, height, opaque.getRowBytes());
        opaque.recycle();
        return read(frame, rotation, clock);
    }

    public Result read(Frame frame, int rotation) {
        return read(frame, rotation, new Clock());
    }

    private synchronized Result read(Frame frame, int rotation, Clock clock) {
        if (core == null) throw new IllegalStateException("the reader is closed");
        return engine.read(frame.turned(rotation), clock);
    }

    /** Waits for a read that is under way. */
    @Override
    public synchronized void close() {
        if (core != null) Core.destroy(core.handle);
        core = null;
    }
}
