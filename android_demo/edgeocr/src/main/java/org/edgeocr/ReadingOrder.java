package org.edgeocr;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Row by row, along the direction in which most text runs. */
final class ReadingOrder {
    private ReadingOrder() {}

    /** A line in the page's own axes. */
    private static final class Placed {
        Line line;
        double start, middle, height, key;
    }

    static List<Line> of(List<Line> lines) {
        if (lines.size() < 2) return lines;
        StringBuilder text = new StringBuilder();
        for (Line line : lines) text.append(line.text);
        double angle = mainDirection(lines), sense = Bidi.runsRightToLeft(text.toString()) ? -1 : 1;
        List<Placed> items = new ArrayList<>();
        for (Line line : lines) items.add(place(line, Math.cos(angle), Math.sin(angle), sense));
        for (Placed item : items) item.key = item.middle;
        sort(items);
        List<Line> ordered = new ArrayList<>();
        for (int start = 0, end; start < items.size(); start = end) {
            end = start + 1;
            while (end < items.size() && level(items.get(start), items.get(end))) end++;
            List<Placed> row = items.subList(start, end);
            for (Placed item : row) item.key = item.start;
            sort(row);
            for (Placed item : row) ordered.add(item.line);
        }
        return ordered;
    }

    /** From the line's start to its end, in pixels. */
    static double[] direction(Line line) {
        List<Char> chars = line.characters();
        Quad first = chars.get(0).quad, last = chars.get(chars.size() - 1).quad;
        return new double[] {last.x(1) - first.x(0), last.y(1) - first.y(0)};
    }

    /** The median angle, by length: a slanted stamp has no say. */
    static double mainDirection(List<Line> lines) {
        double[][] turns = new double[lines.size()][];
        double x = 0, y = 0, left = 0;
        for (int index = 0; index < turns.length; index++) {
            turns[index] = direction(lines.get(index));
            x += turns[index][0];
            y += turns[index][1];
        }
        double mean = Math.atan2(y, x);
        for (double[] way : turns) {
            double length = Math.hypot(way[0], way[1]);
            way[0] = Math.IEEEremainder(Math.atan2(way[1], way[0]) - mean, 2 * Math.PI);
            way[1] = length;
            left += length / 2;
        }
        Arrays.sort(turns, new Comparator<double[]>() {
            @Override
            public int compare(double[] a, double[] b) {
                return Double.compare(a[0], b[0]);
            }
        });
        for (double[] turn : turns) if ((left -= turn[1]) <= 0) return mean + turn[0];
        return 0;
    }

    private static Placed place(Line line, double cos, double sin, double sense) {
        List<Char> chars = line.characters();
        Quad first = chars.get(0).quad, last = chars.get(chars.size() - 1).quad;
        Placed item = new Placed();
        item.line = line;
        item.start = Double.MAX_VALUE;
        for (int corner = 0; corner < 4; corner++) {
            Quad quad = corner == 0 || corner == 3 ? first : last;
            item.start = Math.min(item.start, sense * (quad.x(corner) * cos + quad.y(corner) * sin));
            item.middle += (quad.y(corner) * cos - quad.x(corner) * sin) / 4;
        }
        item.height = (Math.hypot(first.x(0) - first.x(3), first.y(0) - first.y(3))
                + Math.hypot(last.x(1) - last.x(2), last.y(1) - last.y(2))) / 2;
        return item;
    }

    private static boolean level(Placed first, Placed item) {
        return item.middle - first.middle < 0.55 * Math.min(item.height, first.height);
    }

    private static void sort(List<Placed> items) {
        Collections.sort(items, new Comparator<Placed>() {
            @Override
            public int compare(Placed a, Placed b) {
                return Double.compare(a.key, b.key);
            }
        });
    }
}
