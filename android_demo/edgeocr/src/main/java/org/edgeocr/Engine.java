package org.edgeocr;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.logging.Logger;

/** The functions of cython_ext/c/edgeocr.h. Native code owns all that it points into. */
final class Engine {
    private static final int BAD_INPUT = 1, BAD_MODEL = 2, NO_MEMORY = 3;

    private Engine() {}

    static void load() {
        System.loadLibrary("edgeocr");
    }

    static void report(int status, byte[] utf8) {
        String message = text(utf8);
        if (status == BAD_INPUT) throw new IllegalArgumentException(message);
        if (status == BAD_MODEL) throw new ModelException(message);
        if (status == NO_MEMORY) throw new OutOfMemoryError(message);
        Logger.getLogger("edgeocr").warning(message);
    }

    static String text(byte[] utf8) {
        return new String(utf8, StandardCharsets.UTF_8);
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static native long open(Bundle bundle, byte[] pack, int threads);

    static native long compile(long reader, int kind, byte[] source);

    static native long openStream();

    static native Flat read(long reader, long stream, boolean oneLine, ByteBuffer[] planes,
            int[] layout, int rotation, long[] constraints, int[] region, double deadline);

    /** Fills `quad`, and returns the confidence. */
    static native double joinChars(double[] quads, double[] confidences, double[] quad);

    static native void close(long reader);

    static native void freeConstraint(long constraint);

    static native void closeStream(long stream);

    static native String scanKinds();

    /** Each text ends with a 0. */
    static native long openScanner(long reader, byte[] kinds, byte[] pattern, boolean hasCheck);

    static native void scan(long scanner, ScanCall call, boolean ofVideo, ByteBuffer[] planes,
            int[] layout, int rotation, int[] region, double deadline);

    static native void resetScanner(long scanner);

    static native void closeScanner(long scanner);
}
