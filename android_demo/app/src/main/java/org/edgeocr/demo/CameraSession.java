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
import android.os.HandlerThread;
import android.view.Surface;
import java.util.Arrays;

/**
 * The camera from one resume to the next pause. All of it runs on the camera's own thread, since
 * opening and closing block. If another app takes the camera, it opens again once that is done.
 */
final class CameraSession extends CameraDevice.StateCallback {
    interface Listener extends FrameGate.Work<Image> {
        /** On the camera's thread. */
        void onCameraFailed(String cause);
    }

    // One being read, and the two that acquireLatestImage needs to skip the older.
    private static final int MOST_IMAGES = 3;
    private static final int RETRY_MS = 500; // so that a broken camera is not opened without pause
    static final Handler THREAD = startThread();

    private final CameraManager manager;
    private final CameraChoice choice;
    private final SurfaceTexture texture;
    private final Listener listener;
    private final ImageReader frames;
    private Surface preview;
    private CameraDevice device;
    private boolean opening, closed;

    private final Runnable open = new Runnable() {
        @Override
        public void run() {
            if (closed || opening || device != null) return;
            try {
                manager.openCamera(choice.id, CameraSession.this, THREAD);
                opening = true;
            } catch (CameraAccessException | SecurityException | IllegalArgumentException error) {
                fail(error.getMessage());
            }
        }
    };

    private final CameraManager.AvailabilityCallback availability = new CameraManager.AvailabilityCallback() {
        @Override
        public void onCameraAvailable(String id) {
            if (id.equals(choice.id)) THREAD.postDelayed(open, RETRY_MS);
        }
    };

    CameraSession(CameraManager manager, CameraChoice choice, SurfaceTexture texture, Listener listener) {
        this.manager = manager;
        this.choice = choice;
        this.texture = texture;
        this.listener = listener;
        frames = ImageReader.newInstance(
                choice.size.getWidth(), choice.size.getHeight(), ImageFormat.YUV_420_888, MOST_IMAGES);
        final FrameGate<Image> gate = new FrameGate<>(ReaderThread.EXECUTOR, listener);
        frames.setOnImageAvailableListener(new ImageReader.OnImageAvailableListener() {
            @Override
            public void onImageAvailable(ImageReader reader) {
                Image image = closed ? null : reader.acquireLatestImage();
                if (image != null) gate.offer(image);
            }
        }, THREAD);
        manager.registerAvailabilityCallback(availability, THREAD);
        THREAD.post(open);
    }

    /** From any thread. It does not wait. */
    void close() {
        manager.unregisterAvailabilityCallback(availability);
        THREAD.post(new Runnable() {
            @Override
            public void run() {
                closed = true;
                release();
                closeFrames();
            }
        });
    }

    @Override
    public void onOpened(CameraDevice opened) {
        device = opened;
        opening = false;
        if (closed) {
            release();
            return;
        }
        try {
            // The view sets the buffer to its own size whenever it redraws, so this comes last.
            texture.setDefaultBufferSize(choice.size.getWidth(), choice.size.getHeight());
            preview = new Surface(texture);
            opened.createCaptureSession(Arrays.asList(preview, frames.getSurface()),
                    new CameraCaptureSession.StateCallback() {
                        @Override
                        public void onConfigured(CameraCaptureSession session) {
                            if (session.getDevice() == device) stream(session);
                        }

                        @Override
                        public void onConfigureFailed(CameraCaptureSession session) {
                            if (session.getDevice() == device) fail("it refused the streams");
                        }
                    }, THREAD);
        } catch (CameraAccessException | RuntimeException error) {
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
            session.setRepeatingRequest(request.build(), null, THREAD);
        } catch (CameraAccessException | IllegalArgumentException | IllegalStateException error) {
            fail(error.getMessage());
        }
    }

    private void fail(String cause) {
        opening = false;
        release();
        if (!closed) listener.onCameraFailed(cause);
    }

    private void release() {
        if (device != null) device.close();
        if (preview != null) preview.release();
        device = null;
        preview = null;
    }

    /** This frees the images' memory, so it waits its turn behind a read that is under way. */
    private void closeFrames() {
        ReaderThread.EXECUTOR.execute(new Runnable() {
            @Override
            public void run() {
                frames.close();
            }
        });
    }

    private static Handler startThread() {
        HandlerThread thread = new HandlerThread("camera");
        thread.start();
        return new Handler(thread.getLooper());
    }
}
