package org.edgeocr.demo;

import android.content.ActivityNotFoundException;
import android.content.Intent;
import android.media.Image;
import android.os.Bundle;
import android.view.View;
import org.edgeocr.Frame;
import org.edgeocr.Result;

/** The live preview, with its readings and each stage's time. */
public final class CameraActivity extends PreviewActivity {
    private static final int PICTURE = 2;

    private Overlay overlay;

    public CameraActivity() {
        super(R.layout.camera);
    }

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        overlay = (Overlay) findViewById(R.id.overlay);
        for (int id : new int[] {R.id.scan, R.id.gallery, R.id.benchmark}) {
            findViewById(id).setOnClickListener(this);
        }
    }

    @Override
    Runnable read(Image frame, final int rotation) {
        final Result result = ReaderThread.stream(this).update(Frame.fromImage(frame), rotation);
        return new Runnable() {
            @Override
            public void run() {
                if (!isShowing(rotation)) return;
                overlay.show(result, isMirrored());
                showStatus(Screens.timings(result));
            }
        };
    }

    @Override
    void clearDrawing() {
        overlay.show(null, false);
    }

    @Override
    public void onClick(View button) {
        if (button.getId() == R.id.scan) {
            startActivity(new Intent(this, ScanActivity.class));
        } else if (button.getId() == R.id.benchmark) {
            startActivity(new Intent(this, BenchmarkActivity.class));
        } else if (button.getId() == R.id.gallery) {
            pickPicture();
        } else {
            super.onClick(button);
        }
    }

    private void pickPicture() {
        Intent pick = new Intent(Intent.ACTION_GET_CONTENT).addCategory(Intent.CATEGORY_OPENABLE);
        try {
            startActivityForResult(pick.setType("image/*"), PICTURE);
        } catch (ActivityNotFoundException error) {
            showStatus(getString(R.string.read_failed, error.getMessage()));
        }
    }

    @Override
    protected void onActivityResult(int request, int outcome, Intent picked) {
        if (request != PICTURE || outcome != RESULT_OK || picked == null || picked.getData() == null) return;
        startActivity(new Intent(this, PictureActivity.class).setData(picked.getData()));
    }
}
