package org.edgeocr.demo;

import android.content.Context;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.edgeocr.EdgeOcr;
import org.edgeocr.Scanner;
import org.edgeocr.Stream;

/** The one thread that reads. Its model outlives the screens, so turning the phone reloads nothing. */
final class ReaderThread {
    static final Executor EXECUTOR = Executors.newSingleThreadExecutor();
    private static EdgeOcr reader;
    private static Stream stream;
    private static Scanner scanner;
    private static String scannedKinds;

    private ReaderThread() {}

    /** Only for tasks of the executor. */
    static EdgeOcr reader(Context context) {
        if (reader == null) reader = EdgeOcr.open(context.getApplicationContext());
        return reader;
    }

    /** Likewise. It drops the lines of an earlier session by itself, as they are no longer seen. */
    static Stream stream(Context context) {
        if (stream == null) stream = new Stream(reader(context));
        return stream;
    }

    /** Likewise. It is a new one if the kinds are not those of the last call. */
    static Scanner scanner(Context context, String kinds) {
        if (!kinds.equals(scannedKinds)) {
            Scanner next = new Scanner(reader(context), kinds);
            if (scanner != null) scanner.close();
            scanner = next;
            scannedKinds = kinds;
        }
        return scanner;
    }

    /** From any thread. The values in view can then be found again. */
    static void resetScanner() {
        EXECUTOR.execute(new Runnable() {
            @Override
            public void run() {
                if (scanner != null) scanner.reset();
            }
        });
    }
}
