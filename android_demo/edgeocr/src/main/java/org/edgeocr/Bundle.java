package org.edgeocr;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Gives the engine each file that it asks for. */
final class Bundle {
    private static final int MOST_BYTES = 1 << 27;

    private final ModelFiles files;

    Bundle(ModelFiles files) {
        this.files = files;
    }

    /** The checksum is null for a file that the manifest does not vouch for. */
    byte[] load(byte[] utf8Name, byte[] sha256) throws NoSuchAlgorithmException {
        String name = Engine.text(utf8Name);
        byte[] content = read(name);
        if (sha256 == null) return content;
        BigInteger sum = new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(content));
        if (String.format("%064x", sum).equals(Engine.text(sha256))) return content;
        throw new ModelException(name + " is damaged: its checksum is not the manifest's");
    }

    private byte[] read(String name) {
        try (InputStream stream = files.open(name)) {
            ByteArrayOutputStream content = new ByteArrayOutputStream();
            byte[] block = new byte[1 << 16];
            for (int count; (count = stream.read(block)) >= 0; ) {
                content.write(block, 0, count);
                if (content.size() > MOST_BYTES) throw new IOException("it is over the limit of 128 MB");
            }
            return content.toByteArray();
        } catch (IOException error) {
            throw new ModelException(name + " cannot be read", error);
        }
    }
}
