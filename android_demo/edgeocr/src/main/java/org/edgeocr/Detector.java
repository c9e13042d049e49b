package org.edgeocr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Which looks to take at a frame. It follows edgeocr_runtime/detect.py, which has the reasons. */
final class Detector {
    private static final int MAP_STRIDE = 4, SIDE_MULTIPLE = 32;
    private static final double HEIGHT_UNIT = 24, END_PULL = 0.25, ZOOM_STEP = 2.2;
    private static final double BLIND_SCALE = 0.25, TINY_TEXT = 9, LARGE_TEXT = 90, STEP_BACK = 1.0 / 3;
    private static final double AIMLESS = 0.08, AIMLESS_SCORE = 0.9, SHORT_BAND = 2;

    private final Core core;
    private final Settings settings;

    Detector(Core core, Settings settings) {
        this.core = core;
        this.settings = settings;
    }

    List<Band> find(Frame frame) {
        double area = (double) frame.width() * frame.height();
        double scale = Math.min(1, Math.sqrt(settings.firstLookPixels / area));
        List<Band> near = look(frame, whole(frame), scale), bands = stepBack(frame, scale, near);
        bands.addAll(lookCloser(frame, near, scale));
        List<Band> sure = new ArrayList<>();
        for (Band band : bands) {
            boolean aimless = band.sense < AIMLESS && band.length > SHORT_BAND * band.height;
            if (band.score >= (aimless ? AIMLESS_SCORE : settings.leastScore)) sure.add(band);
        }
        return sure;
    }

    private List<Band> stepBack(Frame frame, double scale, List<Band> near) {
        List<Band> large = new ArrayList<>();
        if (Math.min(frame.width(), frame.height()) * scale < LARGE_TEXT) return large;
        Cover cover = new Cover();
        for (Band band : near) if (band.score >= settings.leastScore) cover.add(band);
        for (Band band : look(frame, whole(frame), scale * STEP_BACK)) {
            double tall = band.height * scale;
            if (tall > LARGE_TEXT || (tall > LARGE_TEXT / 2 && cover.share(band) < 0.4)) large.add(band);
        }
        return large;
    }

    private List<Band> lookCloser(Frame frame, List<Band> bands, double scale) {
        List<Band> settled = new ArrayList<>();
        Cover cover = new Cover();
        while (scale < 1.5) {
            boolean nearFull = scale > 0.8;
            double closer = nearFull ? 2 * scale : Math.min(scale * ZOOM_STEP, 1);
            double limit = (nearFull ? TINY_TEXT : settings.smallText) / scale;
            List<Band> small = new ArrayList<>(), found = new ArrayList<>();
            for (Band band : bands) if (band.height < limit) small.add(band);
            List<int[]> boxes = scale < BLIND_SCALE
                    ? Collections.singletonList(whole(frame))
                    : Neighbourhoods.around(small, frame.width(), frame.height(), scale);
            if (boxes.isEmpty()) break;
            for (Band band : bands) {
                if (band.height < limit) continue;
                settled.add(band);
                cover.add(band);
            }
            for (int[] box : boxes) {
                for (Band band : look(frame, box, closer)) {
                    if (band.height < 2 * limit && cover.share(band) < 0.5) found.add(band);
                }
            }
            bands = found;
            scale = closer;
        }
        settled.addAll(bands);
        return settled;
    }

    private List<Band> look(Frame frame, int[] box, double scale) {
        Frame part = frame.cropped(box);
        int width = scaled(part.width(), scale), height = scaled(part.height(), scale);
        float[] numbers = Core.look(core.handle, part.planes, part.layout, width, height, new float[] {
            (float) (HEIGHT_UNIT / MAP_STRIDE), (float) settings.bandThreshold,
            (float) settings.seedThreshold, (float) settings.widestGap,
            (float) (END_PULL + settings.endMargin),
            (float) ((double) MAP_STRIDE * part.width() / width),
            (float) ((double) MAP_STRIDE * part.height() / height), box[0], box[1],
        });
        List<Band> bands = new ArrayList<>();
        for (int at = 0, end; at < numbers.length; at = end) {
            end = at + 3 + 4 * (int) numbers[at];
            bands.add(new Band(Arrays.copyOfRange(numbers, at + 3, end), numbers[at + 1], numbers[at + 2]));
        }
        return bands;
    }

    private static int scaled(int length, double scale) {
        double side = length * scale;
        return scale != 1 && side > 4 * SIDE_MULTIPLE
                ? SIDE_MULTIPLE * (int) (side / SIDE_MULTIPLE + 0.5)
                : Math.max((int) (side + 0.5), 1);
    }

    private static int[] whole(Frame frame) {
        return new int[] {0, 0, frame.width(), frame.height()};
    }
}
