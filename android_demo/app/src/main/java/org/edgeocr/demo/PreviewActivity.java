package org.edgeocr.demo;

import android.Manifest;
import android.app.Activity;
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

/** A screen with the camera's preview. Its layout has the views `preview`, `status` and `allow_camera`. */
abstract class PreviewActivity extends Activity
        implements TextureView.SurfaceTextureListener, CameraSession.Listener, View.OnClickListener {
    private static final int PERMISSION = 1;

    private final int layout;
    private TextureView preview;
    private TextView status;
    private CameraChoice camera;
    private CameraSession session;
    private boolean resumed;
    private int display = -1; // degrees, as the preview was last fitted
    private volatile int rotation;

    PreviewActivity(int layout) {
        this.layout = layout;
    }

    /** On the reader's thread. It returns what is to be done on the screen's. */
    abstract Runnable read(Image frame, int rotation);

    /** What was drawn over the preview no longer fits it. */
    abstract void clearDrawing();

    final void showStatus(String text) {
        status.setText(text);
    }

    final boolean isMirrored() {
        return camera.facesUser;
    }

    @Override
    protected void onCreate(Bundle saved) {
        super.onCreate(saved);
        setContentView(layout);
        preview = (TextureView) findViewById(R.id.preview);
        status = (TextView) findViewById(R.id.status);
        preview.setOpaque(false); // its transform leaves parts of the view bare
        preview.setSurfaceTextureListener(this);
        findViewById(R.id.allow_camera).setOnClickListener(this);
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
        clearDrawing();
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
        clearDrawing();
    }

    /** On the reader's thread. */
    @Override
    public final void on(Image frame) {
        try {
            runOnUiThread(read(frame, rotation));
        } catch (RuntimeException error) {
            showFailure(getString(R.string.read_failed, error.getMessage()));
        }
    }

    /** Whether a frame that was read at this rotation still fits the preview. */
    final boolean isShowing(int frameRotation) {
        return session != null && frameRotation == rotation;
    }

    /** The session stays, and opens the camera again when it is free. */
    @Override
    public void onCameraFailed(String cause) {
        showFailure(getString(R.string.camera_failed, cause));
    }

    private void showFailure(final String text) {
        runOnUiThread(new Runnable() {
            @Override
            public void run() {
                clearDrawing();
                status.setText(text);
            }
        });
    }

    /** Of the button that asks for the camera. */
    @Override
    public void onClick(View button) {
        if (shouldShowRequestPermissionRationale(Manifest.permission.CAMERA)) {
            askForCamera();
        } else { // the system may no longer ask
            Uri app = Uri.fromParts("package", getPackageName(), null);
            startActivity(new Intent(Settings.ACTION_APPLICATION_DETAILS_SETTINGS, app));
        }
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
