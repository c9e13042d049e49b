// Runs one network with the runner, for test_runner.py: run_network THREADS SIDE...
// It reads the input tensor and then the ONNX file. For each output it prints a line with its name
// and sides, and then its floats.
#include <stdio.h>
#include <stdlib.h>

#include "edgeocr.h"

static void print(void *receiver, const char *name, const edgeocr_tensor *output) {
    size_t count = 1;
    printf("%s", name);
    for (int axis = 0; axis < output->rank; count *= output->shape[axis++])
        printf(" %d", (int)output->shape[axis]);
    printf("\n");
    fwrite(output->data, sizeof(float), count, stdout);
}

int main(int count, char **arguments) {
    static _Alignas(float) char given[1 << 24];
    size_t size = fread(given, 1, sizeof given, stdin);
    edgeocr_tensor input = {given, count - 2};
    size_t start = input.rank == 4 ? 1 : sizeof(float);
    for (int axis = 0; axis < input.rank; axis++)
        start *= input.shape[axis] = atoi(arguments[2 + axis]);

    edgeocr_host host;
    edgeocr_error error;
    edgeocr_use_runner(&host);
    edgeocr_bytes onnx = {given + start, size - start};
    void *network = host.open_network(NULL, "", onnx, atoi(arguments[1]), &error);
    bool ran = network && host.run_network(NULL, network, &input, print, NULL, &error);
    if (network) host.close_network(NULL, network);
    if (!ran) fprintf(stderr, "%s\n", error.message);
    return !ran;
}
