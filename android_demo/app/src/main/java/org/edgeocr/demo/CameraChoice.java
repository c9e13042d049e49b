package org.edgeocr.demo;

import android.graphics.ImageFormat;
import android.graphics.SurfaceTexture;
import android.hardware.camera2.CameraAccessException;
import android.hardware.camera2.CameraCharacteristics;
import android.hardware.camera2.CameraManager;
import android.hardware.camera2.params.StreamConfigurationMap;
import android.util.Size;
import java.util.Arrays;
import java.util.List;

/** Which camera to use, and at what size. */
final class CameraChoice {
    private static final int WANTED_PIXELS = 1280 * 720;

    final String id;
    final Size size; // of both the preview and the frames, so that they show the same field
    final int sensorOrientation;
    final boolean facesUser;

    private CameraChoice(String id, Size size, CameraCharacteristics camera) {
        this.id = id;
        this.size = size;
        Integer orientation = camera.get(CameraCharacteristics.SENSOR_ORIENTATION);
        Integer facing = camera.get(CameraCharacteristics.LENS_FACING);
        sensorOrientation = orientation == null ? 0 : orientation;
        facesUser = facing != null && facing == CameraCharacteristics.LENS_FACING_FRONT;
    }

    /** The first that faces away, or else any. Null if there is none. */
    static CameraChoice best(CameraManager manager) throws CameraAccessException {
        CameraChoice fallback = null;
        for (String id : manager.getCameraIdList()) {
            CameraCharacteristics camera = manager.getCameraCharacteristics(id);
            Size size = size(camera.get(CameraCharacteristics.SCALER_STREAM_CONFIGURATION_MAP));
            if (size == null) continue;
            CameraChoice choice = new CameraChoice(id, size, camera);
            if (!choice.facesUser) return choice;
            if (fallback == null) fallback = choice;
        }
        return fallback;
    }

    private static Size size(StreamConfigurationMap streams) {
        Size[] frames = streams == null ? null : streams.getOutputSizes(ImageFormat.YUV_420_888);
        Size[] previews = streams == null ? null : streams.getOutputSizes(SurfaceTexture.class);
        if (frames == null || previews == null) return null;
        List<Size> shown = Arrays.asList(previews);
        Size best = null;
        for (Size size : frames) {
            if (shown.contains(size) && (best == null || miss(size) < miss(best))) best = size;
        }
        return best;
    }

    private static int miss(Size size) {
        return Math.abs(size.getWidth() * size.getHeight() - WANTED_PIXELS);
    }
}
