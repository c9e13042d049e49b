package org.edgeocr;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The shape model: each class's top and bottom in some common faces. */
final class Shapes {
    static final String FILE = "shapes.npz";
    private static final float STEPS = 64; // stored units to a capital's height
    private static final int MOST_FACES = 256;

    final int faces;
    final ByteBuffer rows; // (faces, classes, 2) floats

    Shapes(byte[] archive, Alphabet alphabet) {
        Map<String, ByteBuffer> arrays = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
            for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
                arrays.put(entry.getName(), withoutHeader(Bundle.readAll(zip)));
            }
            ByteBuffer characters = arrays.get("characters.npy"), metrics = arrays.get("metrics.npy");
            if (characters == null || metrics == null) throw new IOException("an array is missing");
            int known = characters.remaining() / 4;
            Map<Integer, Integer> columns = new HashMap<>();
            for (int column = 0; column < known; column++) columns.put(characters.getInt(), column);
            if (!columns.containsKey((int) 'H')) throw new IOException("it lacks the letter H");
            faces = metrics.remaining() / (3 * known);
            if (faces < 1 || faces > MOST_FACES) throw new IOException("it has " + faces + " faces");
            rows = Core.allocate(8 * faces * alphabet.codes.length);
            for (int face = 0; face < faces; face++) {
                for (int code : alphabet.codes) {
                    int at = 3 * (face * known + columns.get(columns.containsKey(code) ? code : 'H'));
                    rows.putFloat(metrics.get(at) / STEPS).putFloat(metrics.get(at + 1) / STEPS);
                }
            }
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException error) {
            throw new ModelException(FILE + " is damaged", error);
        }
    }

    /** The data of a version 1 .npy file. */
    private static ByteBuffer withoutHeader(byte[] file) {
        int start = 10 + ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getChar(8);
        return ByteBuffer.wrap(file, start, file.length - start).slice().order(ByteOrder.LITTLE_ENDIAN);
    }
}
