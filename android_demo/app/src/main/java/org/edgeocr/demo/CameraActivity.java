package org.edgeocr.demo;

import android.Manifest;
import android.app.Activity;
import android.content.ActivityNotFoundException;
import android.content.Intent;
import android.content.pm.PackageManager;
import android.graphics.Matrix;
import android.graphics.SurfaceTexture;
import android.hardware.camera2.CameraAccessException;
import android.hardware.camera2.CameraManager;
import android.media.Image;
import android.net.Uri;
import android.os.Bundle;
import android.provider.Settings;
import android.view.TextureView;
import android.view.View;
import android.widget.TextView;
import org.edgeocr.Frame;
import org.edgeocr.Result;

/** The live preview, with its readings and each stage's time. */
public final class CameraActivity extends Activity
        implements TextureView.SurfaceTextureListener, CameraSession.Listener, View.OnClickListener {
    private static final int PERMISSION = 1, PICTURE = 2;

    private TextureView preview;
    private Overlay overlay;
    private TextView status;
    private CameraChoice camera;
    private CameraSession session;
    private boolean resumed;
    private int display = -1; // degrees, as the preview was last fitted
    private volatile int rotation;

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        setContentView(R.layout.camera);
        preview = (TextureView) findViewById(R.id.preview);
        overlay = (Overlay) findViewById(R.id.overlay);
        status = (TextView) findViewById(R.id.status);
        preview.setOpaque(false); // its transform leaves parts of the view bare
        preview.setSurfaceTextureListener(this);
        for (int id : new int[] {R.id.allow_camera, R.id.gallery, R.id.benchmark}) {
            findViewById(id).setOnClickListener(this);
        }
        // Not in onResume, which a refusal would run again.
        if (saved == null && !allowed()) askForCamera();
    }

    @Override
    protected void onResume() {
        super.onResume();
        resumed = true;
        start();
    }

    @Override
    protected void onPause() {
        resumed = false;
        stop();
        super.onPause();
    }

    @Override
    public void onRequestPermissionsResult(int request, String[] names, int[] answers) {
        start();
    }

    private boolean allowed() {
        return checkSelfPermission(Manifest.permission.CAMERA) == PackageManager.PERMISSION_GRANTED;
    }

    private void askForCamera() {
        requestPermissions(new String[] {Manifest.permission.CAMERA}, PERMISSION);
    }

    private void start() {
        findViewById(R.id.allow_camera).setVisibility(allowed() ? View.GONE : View.VISIBLE);
        if (!allowed()) status.setText(R.string.camera_refused);
        if (!allowed() || !resumed || !preview.isAvailable() || session != null) return;
        CameraManager manager = (CameraManager) getSystemService(CAMERA_SERVICE);
        try {
            camera = CameraChoice.best(manager);
        } catch (CameraAccessException | IllegalArgumentException error) {
            onCameraFailed(error.getMessage());
            return;
        }
        if (camera == null) {
            onCameraFailed("there is none");
            return;
        }
        status.setText(R.string.reading);
        fitPreview();
        session = new CameraSession(manager, camera, preview.getSurfaceTexture(), this);
    }

    private void stop() {
        if (session != null) session.close();
        session = null;
        overlay.show(null, false);
    }

    private int displayDegrees() {
        return 90 * getWindowManager().getDefaultDisplay().getRotation();
    }

    private void fitPreview() {
        display = displayDegrees();
        rotation = Geometry.rotation(camera.sensorOrientation, display, camera.facesUser);
        Matrix transform = new Matrix();
        transform.setValues(Geometry.previewTransform(camera.size.getWidth(), camera.size.getHeight(),
                camera.sensorOrientation, display, preview.getWidth(), preview.getHeight()));
        preview.setTransform(transform);
    }

    /** On the reader's thread. */
    @Override
    public void on(Image frame) {
        int turn = rotation;
        try {
            Result result = ReaderThread.stream(this).update(Frame.fromImage(frame), turn);
            show(result, turn, Screens.timings(result));
        } catch (RuntimeException error) {
            show(null, turn, getString(R.string.read_failed, error.getMessage()));
        }
    }

    private void show(final Result result, final int turn, final String text) {
        runOnUiThread(new Runnable() {
            @Override
            public void run() {
                if (session == null || turn != rotation) return;
                overlay.show(result, camera.facesUser);
                status.setText(text);
            }
        });
    }

    /** The session stays, and opens the camera again when it is free. */
    @Override
    public void onCameraFailed(final String cause) {
        runOnUiThread(new Runnable() {
            @Override
            public void run() {
                overlay.show(null, false);
                status.setText(getString(R.string.camera_failed, cause));
            }
        });
    }

    @Override
    public void onClick(View button) {
        if (button.getId() == R.id.benchmark) {
            startActivity(new Intent(this, BenchmarkActivity.class));
        } else if (button.getId() == R.id.gallery) {
            pickPicture();
        } else if (shouldShowRequestPermissionRationale(Manifest.permission.CAMERA)) {
            askForCamera();
        } else { // the system may no longer ask
            Uri app = Uri.fromParts("package", getPackageName(), null);
            startActivity(new Intent(Settings.ACTION_APPLICATION_DETAILS_SETTINGS, app));
        }
    }

    private void pickPicture() {
        Intent pick = new Intent(Intent.ACTION_GET_CONTENT).addCategory(Intent.CATEGORY_OPENABLE);
        try {
            startActivityForResult(pick.setType("image/*"), PICTURE);
        } catch (ActivityNotFoundException error) {
            status.setText(getString(R.string.read_failed, error.getMessage()));
        }
    }

    @Override
    protected void onActivityResult(int request, int outcome, Intent picked) {
        if (request != PICTURE || outcome != RESULT_OK || picked == null || picked.getData() == null) return;
        startActivity(new Intent(this, PictureActivity.class).setData(picked.getData()));
    }

    @Override
    public void onSurfaceTextureAvailable(SurfaceTexture texture, int width, int height) {
        start();
    }

    @Override
    public void onSurfaceTextureSizeChanged(SurfaceTexture texture, int width, int height) {
        if (session == null) return;
        // The view has just set the buffer to its own size.
        texture.setDefaultBufferSize(camera.size.getWidth(), camera.size.getHeight());
        fitPreview();
    }

    /** A half turn changes no configuration, so nothing else reports it. */
    @Override
    public void onSurfaceTextureUpdated(SurfaceTexture texture) {
        if (session != null && display != displayDegrees()) fitPreview();
    }

    /** The texture is released once the camera has stopped drawing on it. */
    @Override
    public boolean onSurfaceTextureDestroyed(final SurfaceTexture texture) {
        stop();
        CameraSession.THREAD.post(new Runnable() {
            @Override
            public void run() {
                texture.release();
            }
        });
        return false;
    }
}
