package org.edgeocr;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.json.JSONException;
import org.json.JSONObject;

/** A manifest, and the files that it vouches for. docs/formats.md describes them. */
final class Bundle {
    private static final int FORMAT_VERSION = 1;
    private static final int MOST_BYTES = 1 << 27;

    final Alphabet alphabet;
    final Settings settings;
    final String language;
    private final ModelFiles files;
    private final JSONObject checksums;

    Bundle(ModelFiles files) {
        this.files = files;
        try {
            String text = new String(load("manifest.json"), StandardCharsets.UTF_8);
            JSONObject manifest = new JSONObject(text);
            if (manifest.getInt("format_version") != FORMAT_VERSION) {
                throw new ModelException("manifest.json is of format version "
                        + manifest.get("format_version") + ", and this reads " + FORMAT_VERSION);
            }
            if (!manifest.getString("scorer").equals("conv")) {
                throw new ModelException("manifest.json names a scorer other than 'conv'");
            }
            alphabet = new Alphabet(manifest.getString("alphabet"));
            settings = new Settings(manifest.getJSONObject("settings"));
            language = manifest.optString("language", "en");
            checksums = manifest.getJSONObject("files");
        } catch (JSONException | StackOverflowError error) {
            throw new ModelException("manifest.json is damaged", error);
        }
    }

    boolean lists(String name) {
        return checksums.has(name);
    }

    byte[] read(String name) {
        byte[] content = load(name);
        try {
            BigInteger sum = new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(content));
            if (!String.format("%064x", sum).equals(checksums.optString(name))) {
                throw new ModelException(name + " is damaged: its checksum is not the manifest's");
            }
        } catch (NoSuchAlgorithmException error) {
            throw new AssertionError(error);
        }
        return content;
    }

    /** With no check against the manifest, as for a pack, which checks itself. */
    byte[] load(String name) {
        try (InputStream stream = files.open(name)) {
            return readAll(stream);
        } catch (IOException error) {
            throw new ModelException(name + " cannot be read", error);
        }
    }

    static byte[] readAll(InputStream stream) throws IOException {
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        byte[] block = new byte[1 << 16];
        for (int count; (count = stream.read(block)) >= 0; ) {
            content.write(block, 0, count);
            if (content.size() > MOST_BYTES) throw new IOException("it is over the limit of 128 MB");
        }
        return content.toByteArray();
    }
}
