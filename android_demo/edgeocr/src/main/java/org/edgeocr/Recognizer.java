package org.edgeocr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The way of a line. It follows edgeocr_runtime/recognize.py, which has the reasons. */
final class Recognizer {
    private static final int STRIP_HEIGHT = 32, LONGEST_STRIP = 1 << 15;
    private static final double SURE_BAND = 0.8, SURE_SENSE = 0.8, SPREAD = 1;

    /** One look at a line. */
    static final class Attempt {
        final Band band;
        final Line line;
        final double merit; // the number of characters expected to be in right words

        Attempt(Band band, Line line) {
            this.band = band;
            this.line = line;
            merit = line.confidence * line.characters().size();
        }

        boolean sparse() {
            return band.length > (1.6 * line.text.length() + 1.2) * band.height;
        }
    }

    private final Core core;
    private final Settings settings;
    private final Alphabet alphabet;
    private final SecondPass secondPass;

    Recognizer(Core core, Bundle bundle) {
        this.core = core;
        settings = bundle.settings;
        alphabet = bundle.alphabet;
        secondPass = new SecondPass(core, settings);
    }

    /** A doubtful line gets further looks: the other way up, then wider. */
    Attempt read(Frame frame, Band band, Clock clock) {
        Attempt best = attempt(frame, band, 1, clock);
        if (best.line.confidence >= settings.doubtful && !best.sparse()) return best;
        boolean blank = best.sparse() || best.line.confidence < settings.hopeless / 2;
        if (band.sense < SURE_SENSE || (blank && band.score > SURE_BAND)) {
            Attempt turned = attempt(frame, band.turned(), 1, clock);
            if (turned.merit > (1 + band.sense) * best.merit + band.sense) best = turned;
        }
        if (settings.hopeless <= best.line.confidence && best.line.confidence < settings.doubtful) {
            Attempt wider = attempt(frame, best.band, settings.secondStretch, clock);
            if (wider.line.confidence > best.line.confidence) best = wider;
        }
        return best;
    }

    Attempt attempt(Frame frame, Band band, double stretch, Clock clock) {
        clock.begin(Clock.RECTIFY);
        cut(frame, band, stretch);
        clock.begin(Clock.LATTICE);
        Core.score(core.handle, (float) settings.leastCutLogit, (float) settings.cutMargin,
                (float) settings.sharedStart);
        clock.begin(Clock.DECODE);
        double[] scores = new double[2 * Core.MOST_READINGS];
        int[] packed = Core.search(core.handle, settings.beamWidth, (float) settings.margin,
                (float) (settings.margin + SPREAD), settings.mostClasses, scores);
        List<Reading> readings = Reading.unpack(packed, scores, alphabet);
        clock.begin(Clock.RERANK);
        secondPass.rerank(readings);
        boolean nothing = readings.isEmpty() || readings.get(0).text.isEmpty();
        return new Attempt(band, Line.of(nothing ? new ArrayList<Char>() : weigh(frame, band, readings)));
    }

    private void cut(Frame frame, Band band, double stretch) {
        boolean detected = band.score != Band.NOT_DETECTED;
        double loosen = detected ? settings.stripHeight : 1;
        stretch *= detected ? settings.squeeze : 1;
        int width = (int) Math.rint(STRIP_HEIGHT * stretch * band.length / (band.height * loosen));
        float[] ribs = band.ribs.clone();
        for (int at = 0; at < ribs.length; at++) if ((at & 2) != 0) ribs[at] *= (float) loosen;
        width = Math.min(Math.max(width, 8), LONGEST_STRIP);
        Core.cut(core.handle, frame.planes, frame.layout, ribs, width);
    }

    private List<Char> weigh(Frame frame, Band band, List<Reading> readings) {
        double[] scores = new double[readings.size()];
        for (int index = 0; index < scores.length; index++) scores[index] = readings.get(index).score;
        double[] weighed = Core.weigh(core.handle, Reading.pack(readings), scores, band.ribs,
                frame.width(), frame.height(), band.score);
        int[] labels = readings.get(0).labels;
        List<Char> chars = new ArrayList<>();
        for (int at = 0; at < labels.length; at++) {
            int corner = scores.length + labels.length + 8 * at;
            Quad quad = new Quad(Arrays.copyOfRange(weighed, corner, corner + 8));
            String text = alphabet.spell(new int[] {labels[at]});
            chars.add(labels[at] == Alphabet.SPACE ? null : new Char(text, quad, weighed[scores.length + at]));
        }
        return chars;
    }
}
