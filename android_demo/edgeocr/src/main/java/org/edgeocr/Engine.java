package org.edgeocr;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.edgeocr.Recognizer.Attempt;

/** The way of a frame. It follows edgeocr_runtime/engine.py, which has the reasons. */
final class Engine {
    private static final double LONE_MARK_LENGTH = 3, LONE_MARK_CONFIDENCE = 0.45;
    private static final double LONE_HOPE = 0.15, LONE_STRETCH = 1.4;

    private final Settings settings;
    private final Detector detector;
    private final Recognizer recognizer;

    Engine(Core core, Bundle bundle) {
        settings = bundle.settings;
        detector = new Detector(core, settings);
        recognizer = new Recognizer(core, bundle);
    }

    Result read(Frame frame, Clock clock) {
        clock.begin(Clock.DETECT);
        List<Attempt> attempts = new ArrayList<>();
        for (Band band : detector.find(frame)) {
            Attempt attempt = recognizer.read(frame, band, clock);
            if (!attempt.line.words.isEmpty()) attempts.add(attempt);
        }
        faceOneWay(frame, attempts, clock);
        attempts = orLoneMark(withoutRepeats(attempts), frame, clock);
        clock.begin(Clock.RERANK);
        List<Line> kept = new ArrayList<>(), lines = new ArrayList<>();
        for (Attempt attempt : attempts) {
            Line line = Junk.without(attempt.line, settings);
            if (line != null) kept.add(line);
        }
        for (Line line : ReadingOrder.of(kept)) lines.add(Bidi.inLogicalOrder(line));
        return new Result(lines, frame.width(), frame.height(), clock.milliseconds());
    }

    private void faceOneWay(Frame frame, List<Attempt> attempts, Clock clock) {
        List<Line> sure = new ArrayList<>();
        for (Attempt attempt : attempts) {
            if (attempt.line.confidence >= settings.doubtful) sure.add(attempt.line);
        }
        if (sure.isEmpty()) return;
        double angle = ReadingOrder.mainDirection(sure);
        for (int index = 0; index < attempts.size(); index++) {
            Attempt attempt = attempts.get(index);
            double[] way = ReadingOrder.direction(attempt.line);
            double along = way[0] * Math.cos(angle) + way[1] * Math.sin(angle);
            if (along >= -0.8 * Math.hypot(way[0], way[1])) continue;
            Attempt turned = recognizer.attempt(frame, attempt.band.turned(), 1, clock);
            if (turned.merit > 0.6 * attempt.merit) attempts.set(index, turned);
        }
    }

    private List<Attempt> withoutRepeats(List<Attempt> attempts) {
        Collections.sort(attempts, new Comparator<Attempt>() {
            @Override
            public int compare(Attempt a, Attempt b) {
                return Double.compare(b.merit * b.line.confidence, a.merit * a.line.confidence);
            }
        });
        Cover cover = new Cover();
        List<Attempt> kept = new ArrayList<>();
        for (Attempt attempt : attempts) {
            if (cover.share(attempt.band) >= 0.5) continue;
            kept.add(attempt);
            if (attempt.line.confidence >= settings.leastWordConfidence) cover.add(attempt.band);
        }
        return kept;
    }

    private List<Attempt> orLoneMark(List<Attempt> attempts, Frame frame, Clock clock) {
        double merit = 0, best = 0;
        for (Attempt attempt : attempts) {
            merit += attempt.merit;
            best = Math.max(best, attempt.line.confidence);
        }
        Band band = merit > LONE_MARK_LENGTH ? null : LoneMark.find(frame);
        if (band == null) return attempts;
        Attempt lone = recognizer.attempt(frame, band, 1, clock);
        if (LONE_HOPE <= lone.line.confidence && lone.line.confidence < LONE_MARK_CONFIDENCE) {
            lone = recognizer.attempt(frame, band, LONE_STRETCH, clock);
        }
        boolean better = lone.line.confidence >= Math.max(LONE_MARK_CONFIDENCE, 0.9 * best);
        return better ? Collections.singletonList(lone) : attempts;
    }
}
