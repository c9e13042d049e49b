package org.edgeocr;

import java.nio.ByteBuffer;

/** The part of a frame that some bands take. */
final class Cover {
    private static final int HEADER = 5; // numbers that the core keeps before each band

    private ByteBuffer numbers = Core.allocate(4096);
    private int length;

    void add(Band band) {
        int needed = length + HEADER + band.ribs.length;
        if (4 * needed > numbers.capacity()) {
            ByteBuffer larger = Core.allocate(8 * needed);
            larger.duplicate().put(numbers);
            numbers = larger;
        }
        Core.addCover(numbers, length, band.ribs);
        length = needed;
    }

    /** How much of a band's centre line is covered. */
    double share(Band band) {
        return Core.coveredShare(numbers, length, band.ribs);
    }
}
