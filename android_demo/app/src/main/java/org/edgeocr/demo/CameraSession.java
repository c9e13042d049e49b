package org.edgeocr.demo;

import android.graphics.ImageFormat;
import android.graphics.SurfaceTexture;
import android.hardware.camera2.CameraAccessException;
import android.hardware.camera2.CameraCaptureSession;
import android.hardware.camera2.CameraDevice;
import android.hardware.camera2.CameraManager;
import android.hardware.camera2.CaptureRequest;
import android.media.Image;
import android.media.ImageReader;
import android.os.Handler;
import android.os.Looper;
import android.view.Surface;
import java.util.Arrays;

/** The camera from one resume to the next pause. All but the reading is on the main thread. */
final class CameraSession extends CameraDevice.StateCallback {
    interface Listener extends FrameGate.Work<Image> {
        void onCameraFailed(String cause);
    }

    // One being read, and the two that acquireLatestImage needs to skip the older.
    private static final int MOST_IMAGES = 3;

    private final Handler main = new Handler(Looper.getMainLooper());
    private final Listener listener;
    private final Surface preview;
    private final ImageReader frames;
    private CameraDevice device;
    private boolean closed;

    CameraSession(CameraManager manager, CameraChoice choice, SurfaceTexture texture, Listener listener) {
        this.listener = listener;
        int width = choice.size.getWidth(), height = choice.size.getHeight();
        texture.setDefaultBufferSize(width, height);
        preview = new Surface(texture);
        frames = ImageReader.newInstance(width, height, ImageFormat.YUV_420_888, MOST_IMAGES);
        final FrameGate<Image> gate = new FrameGate<>(ReaderThread.EXECUTOR, listener);
        frames.setOnImageAvailableListener(new ImageReader.OnImageAvailableListener() {
            @Override
            public void onImageAvailable(ImageReader reader) {
                Image image = closed ? null : reader.acquireLatestImage();
                if (image != null) gate.offer(image);
            }
        }, main);
        try {
            manager.openCamera(choice.id, this, main);
        } catch (CameraAccessException | SecurityException | IllegalArgumentException error) {
            fail(error.getMessage());
        }
    }

    void close() {
        if (closed) return;
        closed = true;
        if (device != null) device.close();
        preview.release();
        // This frees the images' memory, so it waits its turn behind a read that is under way.
        ReaderThread.EXECUTOR.execute(new Runnable() {
            @Override
            public void run() {
                frames.close();
            }
        });
    }

    @Override
    public void onOpened(CameraDevice opened) {
        device = opened;
        if (closed) {
            opened.close();
            return;
        }
        try {
            opened.createCaptureSession(Arrays.asList(preview, frames.getSurface()),
                    new CameraCaptureSession.StateCallback() {
                        @Override
                        public void onConfigured(CameraCaptureSession session) {
                            if (!closed) stream(session);
                        }

                        @Override
                        public void onConfigureFailed(CameraCaptureSession session) {
                            fail("it refused the streams");
                        }
                    }, main);
        } catch (CameraAccessException | IllegalArgumentException | IllegalStateException error) {
            fail(error.getMessage());
        }
    }

    @Override
    public void onDisconnected(CameraDevice lost) {
        lost.close();
        fail("another app has it");
    }

    @Override
    public void onError(CameraDevice lost, int code) {
        lost.close();
        fail("error " + code);
    }

    private void stream(CameraCaptureSession session) {
        try {
            // This template focuses continuously where the lens can.
            CaptureRequest.Builder request = device.createCaptureRequest(CameraDevice.TEMPLATE_PREVIEW);
            request.addTarget(preview);
            request.addTarget(frames.getSurface());
            session.setRepeatingRequest(request.build(), null, main);
        } catch (CameraAccessException | IllegalArgumentException | IllegalStateException error) {
            fail(error.getMessage());
        }
    }

    private void fail(String cause) {
        if (!closed) listener.onCameraFailed(cause);
        close();
    }
}
