package org.edgeocr.demo;

import android.app.Activity;
import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.os.Build;
import android.os.Bundle;
import android.os.Process;
import android.widget.TextView;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.edgeocr.Frame;
import org.edgeocr.ModelFiles;
import org.json.JSONException;

/** Times each stage on the picture that `edgeocr bench` uses. */
public final class BenchmarkActivity extends Activity implements Runnable {
    private static final int RUNS = 50;

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        setContentView(R.layout.benchmark);
        ReaderThread.EXECUTOR.execute(this);
    }

    /** The process is this screen's own, and must be gone for the next start to be cold. */
    @Override
    protected void onDestroy() {
        super.onDestroy();
        if (isFinishing()) Process.killProcess(Process.myPid());
    }

    /** On the reader's thread. */
    @Override
    public void run() {
        String device = "Android " + Build.SUPPORTED_ABIS[0] + " " + Build.MODEL;
        try {
            ModelFiles files = ModelFiles.inAssets(getAssets(), "edgeocr");
            show(Benchmark.run(files, sample(), RUNS, device).toString(2));
        } catch (IOException | JSONException | RuntimeException error) {
            show(getString(R.string.read_failed, error.getMessage()));
        }
    }

    private Frame sample() throws IOException {
        try (InputStream file = getAssets().open("sample.jpg")) {
            Bitmap picture = BitmapFactory.decodeStream(file);
            ByteBuffer pixels = ByteBuffer.allocateDirect(picture.getByteCount());
            picture.copyPixelsToBuffer(pixels.duplicate());
            return Frame.fromRgba(pixels, picture.getWidth(), picture.getHeight(), picture.getRowBytes());
        }
    }

    private void show(final String report) {
        runOnUiThread(new Runnable() {
            @Override
            public void run() {
                ((TextView) findViewById(R.id.status)).setText(report);
                Screens.offerToCopy(findViewById(R.id.copy), report);
            }
        });
    }
}
