package org.edgeocr.demo;

import android.app.Activity;
import android.graphics.Bitmap;
import android.os.Bundle;
import android.widget.ImageView;
import android.widget.TextView;
import java.io.IOException;
import org.edgeocr.Result;

/** One picture from the gallery, with its readings. */
public final class PictureActivity extends Activity implements Runnable {
    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        setContentView(R.layout.picture);
        ((TextView) findViewById(R.id.status)).setText(R.string.reading);
        ReaderThread.EXECUTOR.execute(this);
    }

    /** On the reader's thread. */
    @Override
    public void run() {
        try {
            Bitmap picture = Pictures.load(getContentResolver(), getIntent().getData(), getCacheDir());
            Result result = ReaderThread.reader(this).read(picture, 0);
            show(picture, result, result.lines.isEmpty() ? getString(R.string.no_text) : Screens.timings(result));
        } catch (IOException | RuntimeException | OutOfMemoryError error) {
            show(null, null, getString(R.string.read_failed, error.getMessage()));
        }
    }

    private void show(final Bitmap picture, final Result result, final String status) {
        runOnUiThread(new Runnable() {
            @Override
            public void run() {
                ((TextView) findViewById(R.id.status)).setText(status);
                if (result == null) return;
                ((ImageView) findViewById(R.id.picture)).setImageBitmap(picture);
                ((Overlay) findViewById(R.id.overlay)).show(result, false);
                Screens.offerToCopy(findViewById(R.id.copy), result.text);
            }
        });
    }
}
