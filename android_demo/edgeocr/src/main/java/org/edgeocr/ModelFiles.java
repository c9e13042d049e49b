package org.edgeocr;

import android.content.res.AssetManager;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Where a bundle's files are. */
public abstract class ModelFiles {
    public abstract InputStream open(String name) throws IOException;

    public static ModelFiles inFolder(final File folder) {
        return new ModelFiles() {
            @Override
            public InputStream open(String name) throws IOException {
                return new FileInputStream(new File(folder, name));
            }
        };
    }

    public static ModelFiles inAssets(final AssetManager assets, final String folder) {
        return new ModelFiles() {
            @Override
            public InputStream open(String name) throws IOException {
                return assets.open(folder + "/" + name);
            }
        };
    }
}
