package org.edgeocr.demo;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

/** Lets one frame through at a time. The rest are dropped, so that readings never fall behind. */
final class FrameGate<T extends AutoCloseable> {
    interface Work<T> {
        void on(T frame);
    }

    private final AtomicBoolean busy = new AtomicBoolean();
    private final Executor executor;
    private final Work<T> work;

    FrameGate(Executor executor, Work<T> work) {
        this.executor = executor;
        this.work = work;
    }

    /** The frame is closed, whether it is read or dropped. */
    void offer(final T frame) {
        if (!busy.compareAndSet(false, true)) {
            close(frame);
            return;
        }
        executor.execute(new Runnable() {
            @Override
            public void run() {
                try {
                    work.on(frame);
                } finally {
                    close(frame);
                    busy.set(false);
                }
            }
        });
    }

    private static void close(AutoCloseable frame) {
        try {
            frame.close();
        } catch (Exception error) {
            throw new IllegalStateException(error);
        }
    }
}
