package org.edgeocr.demo;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import org.junit.Test;

public class GeometryTest {
    private static final int[] TURNS = {0, 90, 180, 270};

    /** A point of a picture, then the picture's size, after a clockwise turn. */
    private static double[] turned(double[] at, int degrees) {
        return degrees == 0 ? at : turned(new double[] {at[3] - at[1], at[0], at[3], at[2]}, degrees - 90);
    }

    @Test
    public void aPhonesBackCameraIsUprightWhenThePhoneLiesOnItsLeftSide() {
        assertEquals(90, Geometry.rotation(90, 0, false));
        assertEquals(0, Geometry.rotation(90, 90, false));
        assertEquals(180, Geometry.rotation(90, 270, false));
        assertEquals(0, Geometry.rotation(270, 90, true));
    }

    @Test
    public void aFrameIsFittedWholeInTheMiddle() {
        Geometry fit = new Geometry(720, 1280, 1080, 960, false);
        float[] corners = {fit.x(0), fit.y(0), fit.x(720), fit.y(1280)};
        assertArrayEquals(new float[] {270, 0, 810, 960}, corners, 1e-3f);
    }

    @Test
    public void theOverlayMeetsThePreviewForEverySensorAndTurn() {
        for (int sensor : TURNS) {
            for (int display : TURNS) {
                assertTheyMeet(sensor, display, false, 1080, 1700);
                assertTheyMeet(sensor, display, true, 2000, 800);
            }
        }
    }

    private static void assertTheyMeet(int sensor, int display, boolean front, int width, int height) {
        double[] point = {100, 250, 1280, 720}, natural = turned(point, sensor);
        // As a TextureView shows it with no transform. The system mirrors a front camera.
        double x = width * (front ? 1 - natural[0] / natural[2] : natural[0] / natural[2]);
        double y = height * natural[1] / natural[3];
        float[] m = Geometry.previewTransform(1280, 720, sensor, display, width, height);
        double[] upright = turned(point, Geometry.rotation(sensor, display, front));
        Geometry fit = new Geometry((int) upright[2], (int) upright[3], width, height, front);
        assertArrayEquals("sensor " + sensor + ", display " + display,
                new double[] {m[0] * x + m[1] * y + m[2], m[3] * x + m[4] * y + m[5]},
                new double[] {fit.x(upright[0]), fit.y(upright[1])}, 0.01);
    }

    /** A mirrored preview then needs no other window. */
    @Test
    public void theViewfinderIsCentredInsideTheFrame() {
        assertArrayEquals(new int[] {22, 426, 676, 428}, Geometry.viewfinder(720, 1280));
        assertArrayEquals(new int[] {22, 22, 1236, 676}, Geometry.viewfinder(1280, 720));
    }

    @Test
    public void aTapIsMeasuredToTheOutlineInEitherWinding() {
        for (float[] box : new float[][] {{0, 0, 40, 0, 40, 10, 0, 10}, {40, 0, 0, 0, 0, 10, 40, 10}}) {
            assertEquals(0, Geometry.distance(box, 20, 5), 0);
            assertEquals(5, Geometry.distance(box, 43, 14), 1e-6);
        }
    }

    @Test
    public void exifOrientationsPutTheFirstPixelWhereTheStandardSays() {
        double[][] expected = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 0}, {1, 1}, {0, 1}};
        for (int orientation = 1; orientation <= 8; orientation++) {
            double[] first = {Geometry.exifMirrors(orientation) ? 1 : 0, 0, 1, 1};
            double[] shown = turned(first, Geometry.exifRotation(orientation));
            assertArrayEquals(expected[orientation - 1], new double[] {shown[0], shown[1]}, 0);
        }
    }
}
