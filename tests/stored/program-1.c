// Prints the text in a picture: example BUNDLE LIBONNXRUNTIME PICTURE.ppm
#include <stdio.h>
#include <stdlib.h>

#include "edgeocr.h"

typedef struct {
    const char *path;
    void *content;  // of the file that was loaded last
} Folder;

// An app that downloads its bundle should also check `sha256`.
static bool load(void *context, const char *name, const char *sha256, edgeocr_bytes *content,
                 edgeocr_error *error) {
    Folder *folder = context;
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder->path, name);
    FILE *file = fopen(path, "rb");
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    free(folder->content);
    folder->content = size >= 0 ? malloc(size + 1ul) : NULL;
    bool loaded = folder->content && fseek(file, 0, SEEK_SET) == 0 &&
                  fread(folder->content, 1, size, file) == (size_t)size;
    if (file) fclose(file);
    if (!loaded) snprintf(error->message, sizeof error->message, "it is missing or unreadable");
    *content = (edgeocr_bytes){folder->content, (size_t)size};
    return loaded;
}

static uint8_t *read_ppm(const char *path, int *width, int *height) {
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    bool known = fscanf(file, "P6 %5d %5d 255%*c", width, height) == 2 && *width > 0 && *height > 0;
    uint8_t *pixels = known ? calloc(*height, 3 * *width) : NULL;
    if (pixels && fread(pixels, 3 * *width, *height, file) != (size_t)*height) {
        free(pixels);
        pixels = NULL;
    }
    fclose(file);
    return pixels;
}

int main(int count, char **arguments) {
    int width, height;
    uint8_t *pixels = count == 4 ? read_ppm(arguments[3], &width, &height) : NULL;
    if (!pixels) {
        fprintf(stderr, "usage: example BUNDLE LIBONNXRUNTIME PICTURE.ppm (binary, 8 bits)\n");
        return 2;
    }
    Folder folder = {arguments[1], NULL};
    edgeocr_files files = {&folder, load};
    edgeocr_image image = {EDGEOCR_RGB, width, height, 0, {{pixels, 3 * width, 3}}};
    edgeocr_host host;
    edgeocr_error error;

    bool has_host = edgeocr_use_onnxruntime(&host, arguments[2], &error);
    edgeocr_reader *reader = has_host ? edgeocr_open(&files, &host, NULL, 2, &error) : NULL;
    edgeocr_result *result = reader ? edgeocr_read(reader, &image, NULL, &error) : NULL;
    fprintf(result ? stdout : stderr, "%s\n", result ? result->text : error.message);

    edgeocr_free_result(result);
    edgeocr_close(reader);
    free(folder.content);
    free(pixels);
    return error.status != EDGEOCR_OK;
}
