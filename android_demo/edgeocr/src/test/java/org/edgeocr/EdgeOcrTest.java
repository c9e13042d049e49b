package org.edgeocr;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.Test;

/** Runs in the repository's root. */
public class EdgeOcrTest {
    private static final ModelFiles FILES = ModelFiles.inFolder(new File("tests/stored/bundle-1"));
    private static final EdgeOcr READER = EdgeOcr.open(FILES);

    private static BufferedImage sample() throws Exception {
        return ImageIO.read(new File("tests/android_demo/recorded/sample.jpg"));
    }

    @Test
    public void rgbaWithPaddedRowsIsRead() throws Exception {
        BufferedImage picture = sample();
        ByteBuffer pixels = ByteBuffer.allocate(720 * 5200);
        for (int y = 0; y < 720; y++) {
            for (int x = 0; x < 1280; x++) pixels.putInt(y * 5200 + 4 * x, picture.getRGB(x, y) << 8);
        }
        Result result = READER.read(Frame.fromRgba(pixels, 1280, 720, 5200), 0);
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
    public void rightToLeftTextComesInLogicalOrder() {
        List<Char> chars = new ArrayList<>();
        for (char each : "(2.50) בוחר".toCharArray()) {
            chars.add(each == ' ' ? null : new Char("" + each, new Quad(new double[8]), 1));
        }
        assertEquals("רחוב (2.50)", Bidi.inLogicalOrder(Line.of(chars)).text);
    }
}
