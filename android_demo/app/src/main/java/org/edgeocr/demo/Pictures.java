package org.edgeocr.demo;

import android.content.ContentResolver;
import android.graphics.Bitmap;
import android.graphics.BitmapFactory;
import android.graphics.Matrix;
import android.media.ExifInterface;
import android.net.Uri;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Decodes a gallery's picture upright, at a size that a phone's heap can hold. */
final class Pictures {
    private static final long MOST_PIXELS = 6_000_000, MOST_BYTES = 1 << 28;
    private static final int LONGEST_SIDE = 4096;

    private Pictures() {}

    static Bitmap load(ContentResolver resolver, Uri source, File cache) throws IOException {
        File copy = File.createTempFile("picture", null, cache); // API 23 reads EXIF only by path
        try {
            try (InputStream in = resolver.openInputStream(source); OutputStream out = new FileOutputStream(copy)) {
                if (in == null) throw new IOException("its provider has stopped");
                byte[] block = new byte[1 << 16];
                for (long total = 0, count; (count = in.read(block)) >= 0; total += count) {
                    if (total > MOST_BYTES) throw new IOException("it is over the limit of 256 MB");
                    out.write(block, 0, (int) count);
                }
            }
            return upright(decode(copy.getPath()), copy.getPath());
        } finally {
            copy.delete();
        }
    }

    private static Bitmap decode(String path) throws IOException {
        BitmapFactory.Options options = new BitmapFactory.Options();
        options.inJustDecodeBounds = true;
        BitmapFactory.decodeFile(path, options);
        long width = options.outWidth, height = options.outHeight;
        int step = 1;
        while (width / step * (height / step) > MOST_PIXELS || Math.max(width, height) / step > LONGEST_SIDE) {
            step *= 2;
        }
        options.inJustDecodeBounds = false;
        options.inSampleSize = step;
        Bitmap bitmap = BitmapFactory.decodeFile(path, options);
        if (bitmap == null) throw new IOException("it is damaged, or in no known image format");
        return bitmap;
    }

    private static Bitmap upright(Bitmap bitmap, String path) throws IOException {
        int orientation = new ExifInterface(path).getAttributeInt(ExifInterface.TAG_ORIENTATION, 1);
        Matrix turn = new Matrix();
        if (Geometry.exifMirrors(orientation)) turn.setScale(-1, 1);
        turn.postRotate(Geometry.exifRotation(orientation));
        return Bitmap.createBitmap(bitmap, 0, 0, bitmap.getWidth(), bitmap.getHeight(), turn, false);
    }
}
