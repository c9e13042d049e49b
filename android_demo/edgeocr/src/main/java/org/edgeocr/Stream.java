package org.edgeocr;

import java.io.Closeable;
import org.jetbrains.annotations.NotNull;

/**
 * Follows lines through the frames of one video. Each keeps its {@link Line#trackId}, and its text
 * settles. Streams can share a reader. A new size or new constraints start one afresh.
 */
public final class Stream implements Closeable {
    private final EdgeOcr reader;
    private long handle = Engine.openStream();

    public Stream(@NotNull EdgeOcr reader) {
        this.reader = reader;
    }

    public @NotNull Result update(@NotNull Frame frame, int rotation) {
        return update(frame, rotation, new Options());
    }

    public synchronized @NotNull Result update(@NotNull Frame frame, int rotation, @NotNull Options options) {
        if (handle == 0) throw new IllegalStateException("the stream is closed");
        return reader.run(System.nanoTime(), frame, rotation, options, handle, false);
    }

    /** The reader stays open. */
    @Override
    public synchronized void close() {
        if (handle != 0) Engine.closeStream(handle);
        handle = 0;
    }
}
