package org.edgeocr;

import static java.util.Arrays.asList;
import static java.util.Collections.emptyList;
import static java.util.Collections.frequency;
import static java.util.Collections.singletonList;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.imageio.ImageIO;
import org.junit.BeforeClass;
import org.junit.Test;

/** Runs in the repository's root. tests/android_demo compares the values with Python's. */
public class ScannerTest {
    private static final ModelFiles FILES = ModelFiles.inFolder(new File("edgeocr/models/default"));
    private static final EdgeOcr READER = EdgeOcr.open(FILES);
    private static final String PATTERN = "[A-Z]{6,7}";
    private static final List<String> VALUES = asList("HARBOUR", "BAKERY");
    private static final List<Frame> CLIP = new ArrayList<>();
    private static final int LEFT = 220, TOP = 110, WIDTH = 840, HEIGHT = 150;

    /** The sample's heading, drifting and with fresh noise in each frame. */
    @BeforeClass
    public static void film() throws IOException {
        BufferedImage picture = ImageIO.read(new File("edgeocr/sample.jpg"));
        Random random = new Random(0);
        for (int step = 0; step < 6; step++) {
            ByteBuffer pixels = ByteBuffer.allocate(4 * WIDTH * HEIGHT);
            for (int at = 0; at < WIDTH * HEIGHT; at++) {
                int colour = picture.getRGB(LEFT + step + at % WIDTH, TOP + at / WIDTH);
                pixels.putInt(4 * at, (colour ^ random.nextInt() & 0x070707) << 8);
            }
            CLIP.add(Frame.fromRgba(pixels, WIDTH, HEIGHT, 4 * WIDTH));
        }
    }

    private static List<String> texts(List<Scan> scans) {
        List<String> texts = new ArrayList<>();
        for (Scan scan : scans) texts.add(scan.text);
        return texts;
    }

    private static List<String> fired(Scanner scanner) {
        List<String> texts = new ArrayList<>();
        for (Frame frame : CLIP) texts.addAll(texts(scanner.update(frame, 0)));
        texts.sort((a, b) -> b.compareTo(a));
        return texts;
    }

    @Test
    public void aValueFiresOnceUntilAReset() {
        try (Scanner scanner = Scanner.forPattern(READER, PATTERN, null)) {
            assertEquals(VALUES, fired(scanner));
            assertEquals(VALUES, texts(scanner.read(CLIP.get(0), 0)));
            assertEquals(emptyList(), fired(scanner));
            scanner.reset();
            assertEquals(VALUES, fired(scanner));
        }
    }

    @Test
    public void whatACheckThrowsComesOutAndLosesNoValue() {
        RuntimeException problem = new RuntimeException();
        boolean[] throwing = {false};
        Scanner.Check check = text -> {
            if (throwing[0] && text.equals("BAKERY")) throw problem;
            return true;
        };
        try (Scanner scanner = Scanner.forPattern(READER, PATTERN, check)) {
            int firing = 0;
            while (!texts(scanner.update(CLIP.get(firing), 0)).contains("BAKERY")) firing++;
            scanner.reset();
            List<String> texts = new ArrayList<>();
            for (Frame frame : CLIP) {
                throwing[0] = frame == CLIP.get(firing);
                if (throwing[0]) assertSame(problem, assertThrows(RuntimeException.class, () -> scanner.update(frame, 0)));
                else texts.addAll(texts(scanner.update(frame, 0)));
            }
            assertEquals(1, frequency(texts, "HARBOUR"));
        }
    }

    @Test
    public void aCheckCannotUseOrCloseWhatIsScanning() {
        Scanner[] own = new Scanner[1];
        EdgeOcr reader = EdgeOcr.open(FILES, null, 1);
        own[0] = Scanner.forPattern(reader, PATTERN, text -> {
            assertThrows(IllegalStateException.class, own[0]::close);
            assertThrows(IllegalStateException.class, own[0]::reset);
            assertThrows(IllegalStateException.class, () -> own[0].read(CLIP.get(0), 0));
            assertThrows(IllegalStateException.class, reader::close);
            return text.equals("BAKERY") && reader.read(CLIP.get(1), 0).text.contains(text);
        });
        assertEquals(singletonList("BAKERY"), texts(own[0].read(CLIP.get(0), 0)));
        own[0].close();
        reader.close();
    }

    @Test
    public void aScannerAndItsReaderMayBeClosedInEitherOrder() {
        EdgeOcr reader = EdgeOcr.open(FILES, null, 1);
        Scanner first = new Scanner(reader, "iban"), second = new Scanner(reader, "VIN", "mrz");
        first.close();
        assertThrows(IllegalStateException.class, () -> first.update(CLIP.get(0), 0));
        assertThrows(IllegalStateException.class, first::reset);
        assertEquals(emptyList(), second.update(CLIP.get(0), 0));
        reader.close();
        assertThrows(IllegalStateException.class, () -> second.read(CLIP.get(0), 0));
        assertThrows(IllegalStateException.class, () -> new Scanner(reader, "iban"));
        second.close();
        second.close();
    }

    @Test
    public void aBadRequestNamesItsCause() {
        assertRefused("no kind 'isbn'", () -> new Scanner(READER, "iban", "isbn"));
        assertRefused("no kind", () -> new Scanner(READER, "iban\0isbn"));
        assertRefused(String.join(",", Scanner.kinds()), () -> new Scanner(READER));
        assertRefused("pattern", () -> Scanner.forPattern(READER, "(", null));
        try (Scanner scanner = new Scanner(READER, "iban")) {
            assertRefused("only a region", () -> scanner.read(CLIP.get(0), 0, new Options().allow("A")));
            assertRefused("region", () -> scanner.update(CLIP.get(0), 0, new Options().region(5000, 0, 9, 9)));
            assertRefused("rotation", () -> scanner.update(CLIP.get(0), 45));
        }
    }

    private static void assertRefused(String cause, Runnable request) {
        String message = assertThrows(IllegalArgumentException.class, request::run).getMessage();
        assertTrue(message, message.contains(cause));
    }

    @Test
    public void threadsShareAScannerAndEachRunsItsCheck() throws Exception {
        ThreadLocal<String> wanted = new ThreadLocal<>();
        try (Scanner scanner = Scanner.forPattern(READER, PATTERN, text -> text.equals(wanted.get()))) {
            List<Callable<List<String>>> reads = new ArrayList<>();
            for (int number = 0; number < 4; number++) {
                String own = VALUES.get(number % 2);
                reads.add(() -> {
                    wanted.set(own);
                    return texts(scanner.read(CLIP.get(0), 0));
                });
            }
            ExecutorService pool = Executors.newFixedThreadPool(4);
            List<Future<List<String>>> answers = pool.invokeAll(reads);
            pool.shutdown();
            for (int at = 0; at < 4; at++) assertEquals(singletonList(VALUES.get(at % 2)), answers.get(at).get());
        }
    }
}
