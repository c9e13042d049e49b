package org.edgeocr;

import android.content.res.AssetManager;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jetbrains.annotations.NotNull;

/** Where a bundle's files are. */
public abstract class ModelFiles {
    public abstract @NotNull InputStream open(@NotNull String name) throws IOException;

    public static @NotNull ModelFiles inFolder(final @NotNull File folder) {
        return new ModelFiles() {
            @Override
            public InputStream open(String name) throws IOException {
                return new FileInputStream(new File(folder, name));
            }
        };
    }

    public static @NotNull ModelFiles inAssets(final @NotNull AssetManager assets, final @NotNull String folder) {
        return new ModelFiles() {
            @Override
            public InputStream open(String name) throws IOException {
                return assets.open(folder + "/" + name);
            }
        };
    }
}
