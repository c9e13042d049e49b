package org.edgeocr;

import android.content.Context;
import android.graphics.Bitmap;
import android.media.Image;
import java.io.Closeable;
import java.util.List;
import java.util.Locale;
import org.jetbrains.annotations.NotNull;
import org.jetbrains.annotations.Nullable;

/**
 * Reads text from camera frames, on the device. Open it and read off the main thread. Threads may
 * share one, and take turns.
 *
 * <p>A bad frame or option is an {@link IllegalArgumentException}, and a bad bundle a
 * {@link ModelException}. A rotation is the degrees clockwise that make the frame upright.
 */
public final class EdgeOcr implements Closeable {
    private static final int MOST_DEFAULT_THREADS = 4, MOST_THREADS = 256;

    private final Constraints constraints = new Constraints();
    private final int threads;
    private long handle;
    int scansUnderWay; // their checks run the caller's code, with this reader's lock held

    /** The pack is a file's name: null for the bundle's own, and empty for none. */
    private EdgeOcr(ModelFiles files, String pack, int threads) {
        Engine.load();
        this.threads = Math.min(threads, MOST_THREADS);
        handle = Engine.open(new Bundle(files), pack == null ? null : Engine.utf8(pack + '\0'), this.threads);
    }

    /** With the default bundle, which this library carries, in English. */
    public static @NotNull EdgeOcr open(@NotNull Context context) {
        return open(carried(context));
    }

    /** The language is "en", "de", "es", "fr", "it" or "pt", or a tag such as "de-AT"; or null for none. */
    public static @NotNull EdgeOcr open(@NotNull Context context, @Nullable String language) {
        String code = language == null ? null : language.split("[-_]", 2)[0].toLowerCase(Locale.ROOT);
        return open(carried(context), code, defaultThreads());
    }

    /** With the bundle's own language, and up to four threads. */
    public static @NotNull EdgeOcr open(@NotNull ModelFiles files) {
        return new EdgeOcr(files, null, defaultThreads());
    }

    /** The language is the code of a pack among the files, or null to read with none. */
    public static @NotNull EdgeOcr open(@NotNull ModelFiles files, @Nullable String language, int threads) {
        return new EdgeOcr(files, language == null ? "" : language + ".pack", threads);
    }

    /** Opening does this too. */
    public static void loadLibraries() {
        Engine.load();
    }

    /** How many one read may use. */
    public int threads() {
        return threads;
    }

    /** See {@link Frame#fromImage}. */
    public @NotNull Result read(@NotNull Image image, int rotation) {
        return run(System.nanoTime(), Frame.fromImage(image), rotation, new Options(), 0, false);
    }

    /** See {@link Frame#fromBitmap}. */
    public @NotNull Result read(@NotNull Bitmap bitmap, int rotation) {
        return run(System.nanoTime(), Frame.fromBitmap(bitmap), rotation, new Options(), 0, false);
    }

    public @NotNull Result read(@NotNull Frame frame, int rotation) {
        return read(frame, rotation, new Options());
    }

    public @NotNull Result read(@NotNull Frame frame, int rotation, @NotNull Options options) {
        return run(System.nanoTime(), frame, rotation, options, 0, false);
    }

    public @NotNull Line readLine(@NotNull Frame crop, int rotation) {
        return readLine(crop, rotation, new Options());
    }

    /** Reads a crop, or a region, that holds one line. Its text may be empty. */
    public @NotNull Line readLine(@NotNull Frame crop, int rotation, @NotNull Options options) {
        List<Line> lines = run(System.nanoTime(), crop, rotation, options, 0, true).lines;
        return lines.isEmpty() ? Line.EMPTY : lines.get(0);
    }

    /** Waits for a read that is under way. */
    @Override
    public synchronized void close() {
        if (scansUnderWay > 0) throw new IllegalStateException("a check cannot close its scanner's reader");
        constraints.keep(0);
        if (handle != 0) Engine.close(handle);
        handle = 0;
    }

    synchronized Result run(long start, Frame frame, int rotation, Options options, long stream, boolean oneLine) {
        long[] compiled = constraints.compile(openHandle(), options.constraints);
        double before = (System.nanoTime() - start) / 1e6, left = Math.max(options.deadlineMs - before, 0);
        return Engine.read(handle, stream, oneLine, frame.planes, frame.layout, rotation, compiled, options.region, left)
                .result(before);
    }

    /** It is good while the lock is held. */
    long openHandle() {
        if (handle == 0) throw new IllegalStateException("the reader is closed");
        return handle;
    }

    private static ModelFiles carried(Context context) {
        return ModelFiles.inAssets(context.getAssets(), "edgeocr");
    }

    private static int defaultThreads() {
        return Math.min(Runtime.getRuntime().availableProcessors(), MOST_DEFAULT_THREADS);
    }
}
