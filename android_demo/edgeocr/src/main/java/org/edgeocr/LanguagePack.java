package org.edgeocr;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;

/** A checked pack, bound to one alphabet. The core bounds every offset inside its sections. */
final class LanguagePack {
    private static final int FORMAT_VERSION = 1, HEADER = 44, CHECKED_FROM = 16;

    final ByteBuffer symbols; // of each class
    final ByteBuffer sections; // from the n-grams' buckets on
    final int[] lengths = new int[6]; // the order, then the lengths of those five sections

    LanguagePack(String name, byte[] content, Alphabet alphabet) {
        if (content.length < HEADER
                || !new String(content, 0, 8, StandardCharsets.US_ASCII).equals("EOCRLANG")) {
            throw new ModelException(name + " is not a language pack");
        }
        ByteBuffer file = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        if (file.getInt(8) != FORMAT_VERSION) {
            throw new ModelException(name + " is of format version " + file.getInt(8));
        }
        int symbolCount = file.getInt(20);
        long size = HEADER + 4 * (symbolCount & 0xFFFFFFFFL);
        lengths[0] = file.getInt(16);
        for (int index = 1; index < lengths.length; index++) {
            lengths[index] = file.getInt(20 + 4 * index);
            size += 4 * (lengths[index] & 0xFFFFFFFFL);
        }
        CRC32 checksum = new CRC32();
        checksum.update(content, CHECKED_FROM, content.length - CHECKED_FROM);
        if (size != content.length || (int) checksum.getValue() != file.getInt(12)
                || lengths[0] < 1 || lengths[0] > 8 || symbolCount > 255
                || lengths[1] < 2 || lengths[3] < 1 || lengths[4] < 2) {
            throw new ModelException(name + " is damaged");
        }
        Map<Integer, Integer> numbers = new HashMap<>();
        for (int at = symbolCount; at > 0; at--) numbers.put(file.getInt(HEADER + 4 * at - 4), at);
        symbols = Core.allocate(alphabet.codes.length);
        for (int code : alphabet.codes) {
            Integer symbol = numbers.get(code >= '0' && code <= '9' ? '0' : Character.toLowerCase(code));
            symbols.put(symbol == null ? 0 : symbol.byteValue());
        }
        int start = HEADER + 4 * symbolCount;
        sections = Core.allocate(content.length - start).put(content, start, content.length - start);
    }

    boolean hasWords() {
        return lengths[5] > 0;
    }
}
