package org.edgeocr;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.imageio.ImageIO;
import org.junit.Test;

/** Runs in the repository's root. */
public class EdgeOcrTest {
    private static final ModelFiles FILES = ModelFiles.inFolder(new File("edgeocr/models/default"));
    private static final EdgeOcr READER = EdgeOcr.open(FILES);

    private static BufferedImage sample() throws Exception {
        return ImageIO.read(new File("edgeocr/sample.jpg"));
    }

    private static Frame paddedRgba() throws Exception {
        BufferedImage picture = sample();
        ByteBuffer pixels = ByteBuffer.allocate(720 * 5200);
        for (int y = 0; y < 720; y++) {
            for (int x = 0; x < 1280; x++) pixels.putInt(y * 5200 + 4 * x, picture.getRGB(x, y) << 8);
        }
        return Frame.fromRgba(pixels, 1280, 720, 5200);
    }

    @Test
    public void rgbaWithPaddedRowsIsRead() throws Exception {
        Result result = READER.read(paddedRgba(), 0);
        assertTrue(result.text, result.text.startsWith("HARBOUR BAKERY\nFresh bread every morning\n"));
    }

    @Test
    public void planesMayBePaddedAndEndAtTheirLastPixel() throws Exception {
        BufferedImage picture = sample();
        ByteBuffer y = ByteBuffer.allocateDirect(719 * 1300 + 1280);
        ByteBuffer uv = ByteBuffer.allocateDirect(359 * 1300 + 1279);
        for (int row = 0; row < 720; row++) {
            for (int x = 0; x < 1280; x++) y.put(row * 1300 + x, (byte) (picture.getRGB(x, row) >> 8));
        }
        for (int at = 0; at < uv.capacity(); at++) uv.put(at, (byte) 128);
        assertEquals(5, READER.read(Frame.fromPlanes(y, uv, uv, 1280, 720, 1300, 1300, 2), 0).lines.size());
        assertThrows(IllegalArgumentException.class, () -> Frame.fromPlanes(y, uv, uv, 1280, 720, 1301, 1300, 2));
    }

    @Test
    public void anySizesAndStridesAreReadOrRefused() {
        Random random = new Random(0);
        int[] sizes = {-1, 0, 1, 1, 2, 2, 3, 3, 7, 7, 33, 33, 40, 40, Integer.MAX_VALUE};
        int read = 0, refused = 0;
        for (int round = 0; round < 4000; round++) {
            int[] n = random.ints(5, 0, sizes.length).map(at -> sizes[at]).toArray();
            byte[] noise = new byte[random.nextInt(2000)];
            random.nextBytes(noise);
            ByteBuffer plane = ByteBuffer.wrap(noise);
            try {
                READER.read(Frame.fromPlanes(plane, plane, plane, n[0], n[1], n[2], n[3], n[4]), 90 * round);
                read++;
            } catch (IllegalArgumentException expected) {
                refused++;
            }
        }
        assertTrue(read + " read, " + refused + " refused", read > 100 && refused > 100);
    }

    @Test
    public void aClosedReaderSaysSo() {
        EdgeOcr reader = EdgeOcr.open(FILES, null, 1);
        reader.close();
        reader.close();
        assertThrows(IllegalStateException.class, () -> reader.read(Frame.fromNv21(new byte[6], 2, 2), 0));
    }

    @Test
    public void aStreamAndItsReaderMayBeClosedInEitherOrder() {
        EdgeOcr reader = EdgeOcr.open(FILES, null, 1);
        Stream first = new Stream(reader), second = new Stream(reader);
        Frame frame = Frame.fromNv21(new byte[6], 2, 2);
        first.close();
        assertThrows(IllegalStateException.class, () -> first.update(frame, 0));
        assertEquals("", second.update(frame, 0).text);
        reader.close();
        assertThrows(IllegalStateException.class, () -> second.update(frame, 0));
        second.close();
        second.close();
    }

    /** A shrinker may remove any field that only keeps something alive. */
    @Test
    public void noFieldKeepsTheNativeMemoryAlive() throws Exception {
        try (EdgeOcr reader = EdgeOcr.open(FILES)) {
            String before = reader.read(paddedRgba(), 0).text;
            for (Field field : EdgeOcr.class.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers()) || field.getType().isPrimitive()) continue;
                field.setAccessible(true);
                field.set(reader, field.getType() == Constraints.class ? new Constraints() : null);
            }
            for (int round = 0; round < 5; round++) {
                System.gc();
                ByteBuffer.allocateDirect(1 << 22);
            }
            assertEquals(before, reader.read(paddedRgba(), 0).text);
        }
    }

    @Test
    public void eightThreadsWithManyConstraintsReadAsInSeries() throws Exception {
        Frame frame = paddedRgba();
        List<Callable<String>> reads = new ArrayList<>();
        for (int number = 0; number < 24; number++) {
            Options options = new Options().words(Collections.singleton("word" + number)).region(0, 10 * number, 1280, 400);
            reads.add(() -> READER.read(frame, 0, options).text);
        }
        ExecutorService pool = Executors.newFixedThreadPool(8);
        List<Future<String>> together = pool.invokeAll(reads);
        pool.shutdown();
        for (int at = 0; at < reads.size(); at++) assertEquals(reads.get(at).call(), together.get(at).get());
    }
}
