package org.edgeocr;

import java.io.Closeable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jetbrains.annotations.NotNull;
import org.jetbrains.annotations.Nullable;

/**
 * Finds values such as an IBAN or a serial number, and gives each once it is sure. Scanners can
 * share a reader, and their calls take turns with its reads.
 *
 * <p>Of the {@link Options}, a scanner takes the region and the deadline.
 */
public final class Scanner implements Closeable {
    /**
     * Says whether a value's text is acceptable. It may be asked about any likely reading, and more
     * than once. It runs on the thread that scans, and what it throws comes out of that call.
     */
    public interface Check {
        boolean accepts(@NotNull String text);
    }

    private final EdgeOcr reader; // its lock guards this scanner too
    private final Check check;
    private final List<Scan> undelivered = new ArrayList<>(); // fired in a frame whose check threw
    private long handle;
    private boolean busy;

    /** For one or more of {@link #kinds}. */
    public Scanner(@NotNull EdgeOcr reader, @NotNull String... kinds) {
        this(reader, Arrays.asList(kinds), null, null);
    }

    /** For some kinds, a regular expression, or both. A value of any of them must pass the check. */
    public Scanner(@NotNull EdgeOcr reader, @NotNull Iterable<String> kinds, @Nullable String pattern,
            @Nullable Check check) {
        StringBuilder joined = new StringBuilder();
        for (String kind : kinds) joined.append(kind.toLowerCase(Locale.ROOT)).append(',');
        byte[] names = terminated(joined.toString());
        byte[] source = pattern == null ? null : terminated(Normalizer.normalize(pattern, Normalizer.Form.NFC));
        this.reader = reader;
        this.check = check;
        synchronized (reader) {
            handle = Engine.openScanner(reader.openHandle(), names, source, check != null);
        }
    }

    /** For values of your own, which get the kind "pattern". */
    public static @NotNull Scanner forPattern(@NotNull EdgeOcr reader, @NotNull String pattern, @Nullable Check check) {
        return new Scanner(reader, Collections.<String>emptyList(), pattern, check);
    }

    /** The names of those that are built in, such as "iban". */
    public static @NotNull List<String> kinds() {
        Engine.load();
        return Collections.unmodifiableList(Arrays.asList(Engine.scanKinds().split(",")));
    }

    public @NotNull List<Scan> update(@NotNull Frame frame, int rotation) {
        return update(frame, rotation, new Options());
    }

    /** The values that became sure with this frame of a video. */
    public @NotNull List<Scan> update(@NotNull Frame frame, int rotation, @NotNull Options options) {
        return scan(frame, rotation, options, true);
    }

    public @NotNull List<Scan> read(@NotNull Frame frame, int rotation) {
        return read(frame, rotation, new Options());
    }

    /** Every value in a still. It does not depend on what {@link #update} has seen, nor change that. */
    public @NotNull List<Scan> read(@NotNull Frame frame, int rotation, @NotNull Options options) {
        return scan(frame, rotation, options, false);
    }

    /** Forgets the video so far, so that each value can fire again. */
    public void reset() {
        synchronized (reader) {
            Engine.resetScanner(idleHandle());
            undelivered.clear();
        }
    }

    /** The reader stays open. */
    @Override
    public void close() {
        synchronized (reader) {
            if (handle != 0) Engine.closeScanner(idleHandle());
            handle = 0;
        }
    }

    private List<Scan> scan(Frame frame, int rotation, Options options, boolean ofVideo) {
        long start = System.nanoTime();
        for (String constraint : options.constraints) {
            if (constraint != null) throw new IllegalArgumentException("a scanner takes only a region and a deadline");
        }
        synchronized (reader) {
            long own = idleHandle();
            reader.openHandle();
            List<Scan> found = ofVideo ? undelivered : new ArrayList<Scan>();
            ScanCall call = new ScanCall(check, found);
            double left = Math.max(options.deadlineMs - (System.nanoTime() - start) / 1e6, 0);
            busy = true;
            reader.scansUnderWay++;
            try {
                Engine.scan(own, call, ofVideo, frame.planes, frame.layout, rotation, options.region, left);
            } finally {
                busy = false;
                reader.scansUnderWay--;
            }
            call.<RuntimeException>rethrow();
            List<Scan> scans = Collections.unmodifiableList(new ArrayList<>(found));
            found.clear();
            return scans;
        }
    }

    private long idleHandle() {
        if (handle == 0) throw new IllegalStateException("the scanner is closed");
        if (busy) throw new IllegalStateException("a check cannot use its own scanner");
        return handle;
    }

    /** A 0 inside would cut it short. */
    private static byte[] terminated(String text) {
        return Engine.utf8(text.replace("\0", "\\x00") + '\0');
    }
}
