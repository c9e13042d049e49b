package org.edgeocr;

import android.system.ErrnoException;
import android.system.Os;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The native core and its three networks. It holds one line at a time, so it is for one thread. */
final class Core {
    static final int MOST_READINGS = 6;
    private static final String[] NETWORKS = {"detector.onnx", "segmenter.onnx", "characters.onnx"};
    private static boolean loaded;

    final long handle;
    final boolean hasWords, hasShapes;
    private final ByteBuffer[] tables; // the native side points into these

    Core(Bundle bundle, LanguagePack pack, int threads) {
        Alphabet alphabet = bundle.alphabet;
        Shapes shapes = bundle.settings.shape != 0 && bundle.lists(Shapes.FILE)
                ? new Shapes(bundle.read(Shapes.FILE), alphabet) : null;
        hasWords = pack != null && pack.hasWords();
        hasShapes = shapes != null;
        tables = new ByteBuffer[] {
            alphabet.kinds(), pack == null ? null : pack.symbols, alphabet.folds(),
            alphabet.lookalikes(), hasShapes ? shapes.rows : null, pack == null ? null : pack.sections,
        };
        int[] sizes = new int[9];
        sizes[0] = alphabet.codes.length;
        sizes[1] = tables[3].position() / 8;
        sizes[2] = hasShapes ? shapes.faces : 0;
        if (pack != null) System.arraycopy(pack.lengths, 0, sizes, 3, pack.lengths.length);
        loadLibraries();
        handle = create();
        try {
            setModel(handle, tables, sizes, bundle.settings.weights, bundle.settings.confidence);
            for (int which = 0; which < NETWORKS.length; which++) {
                open(bundle, which, which == 0 ? threads : 1);
            }
        } catch (RuntimeException | Error error) {
            destroy(handle);
            throw error;
        }
    }

    private void open(Bundle bundle, int which, int threads) {
        byte[] model = bundle.read(NETWORKS[which]);
        try {
            synchronized (Core.class) { // the first call makes ONNX Runtime's environment
                openNetwork(handle, which, model, threads);
            }
        } catch (ModelException error) {
            throw new ModelException("ONNX Runtime cannot run " + NETWORKS[which], error);
        }
    }

    static synchronized void loadLibraries() {
        if (loaded) return;
        if ("Dalvik".equals(System.getProperty("java.vm.name"))) OnAndroid.disableTelemetry();
        System.loadLibrary("edgeocr");
        loaded = true;
    }

    static ByteBuffer allocate(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.nativeOrder());
    }

    private static final class OnAndroid {
        /** ONNX Runtime reports to its vendor unless this is set before the library loads. */
        static void disableTelemetry() {
            try {
                Os.setenv("ORT_DISABLE_TELEMETRY", "1", true);
            } catch (ErrnoException error) {
                throw new IllegalStateException(error);
            }
        }
    }

    private static native long create();

    static native void destroy(long handle);

    private static native void openNetwork(long handle, int which, byte[] model, int threads);

    private static native void setModel(
            long handle, ByteBuffer[] tables, int[] sizes, float[] weights, double[] confidence);

    static native int wordCost(long handle, long key);

    static native float[] look(
            long handle, ByteBuffer[] planes, int[] layout, int width, int height, float[] settings);

    static native byte[] grey(ByteBuffer[] planes, int[] layout, int width, int height);

    static native void measure(float[] ribs, double[] heightAndLength);

    static native void addCover(ByteBuffer cover, int length, float[] ribs);

    static native double coveredShare(ByteBuffer cover, int length, float[] ribs);

    // One line goes through these in turn.
    static native void cut(long handle, ByteBuffer[] planes, int[] layout, float[] ribs, int width);

    static native void score(long handle, float leastLogit, float margin, float sharedStart);

    static native int[] search(
            long handle, int width, float margin, float spread, int classes, double[] scores);

    static native void misfits(long handle, int[] readings, float[] misfits);

    static native double[] weigh(long handle, int[] readings, double[] scores, float[] ribs,
            int width, int height, double bandScore);
}
