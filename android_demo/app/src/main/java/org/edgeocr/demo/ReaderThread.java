package org.edgeocr.demo;

import android.content.Context;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.edgeocr.EdgeOcr;

/** The one thread that reads. Its model outlives the screens, so turning the phone reloads nothing. */
final class ReaderThread {
    static final Executor EXECUTOR = Executors.newSingleThreadExecutor();
    private static EdgeOcr reader;

    private ReaderThread() {}

    /** Only for tasks of the executor. */
    static EdgeOcr reader(Context context) {
        if (reader == null) reader = EdgeOcr.open(context.getApplicationContext());
        return reader;
    }
}
