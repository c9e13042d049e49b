// A libFuzzer target for the runner. Its bytes are an ONNX file, at first one of those that
// tests/support/small_networks.py writes. For some files, one allocation fails.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "edgeocr.h"

enum { MOST_BYTES = 1 << 18 };  // of one allocation, so that no run is slow

static int allocations_left;  // until one fails; negative for never

static bool fails(size_t size) { return allocations_left-- == 0 || size > MOST_BYTES; }

void *failing_malloc(size_t size) { return fails(size) ? NULL : malloc(size); }

void *failing_calloc(size_t count, size_t size) { return fails(count * size) ? NULL : calloc(count, size); }

static void read_whole(void *receiver, const char *name, const edgeocr_tensor *output) {
    static char copy[MOST_BYTES];
    size_t size = sizeof(float);
    assert(strlen(name) < 64 && output->rank >= 1 && output->rank <= 4);
    for (int axis = 0; axis < output->rank; axis++) size *= output->shape[axis];
    memcpy(copy, output->data, size);
    *(volatile char *)receiver = copy[size - 1];
}

static void check(bool succeeded, edgeocr_error *error) {
    assert(succeeded == (error->status == EDGEOCR_OK) && succeeded == !error->message[0]);
    *error = (edgeocr_error){EDGEOCR_OK};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const edgeocr_tensor SHAPES[] = {
        {NULL, 4, {1, 6, 10, 3}}, {NULL, 4, {1, 1, 1, 3}}, {NULL, 4, {2, 2, 2, 3}}, {NULL, 2, {5, 6}}};
    uint32_t hash = 0;
    for (size_t at = 0; at < size; at++) hash = 31 * hash + data[at];
    allocations_left = hash % 4 ? -1 : (int)(hash / 4 % 64);

    edgeocr_host host;
    edgeocr_error error = {EDGEOCR_OK};
    edgeocr_use_runner(&host);
    void *network = host.open_network(NULL, "", (edgeocr_bytes){data, size}, 1, &error);
    check(network, &error);
    for (size_t at = 0; network && at < sizeof SHAPES / sizeof *SHAPES; at++) {
        edgeocr_tensor given = SHAPES[at];
        size_t bytes = given.rank == 4 ? 1 : sizeof(float);
        for (int axis = 0; axis < given.rank; axis++) bytes *= given.shape[axis];
        given.data = memset(malloc(bytes), hash >> 8 & 255, bytes);  // of just its size
        char last;
        check(host.run_network(NULL, network, &given, read_whole, &last, &error), &error);
        free((void *)given.data);
    }
    if (network) host.close_network(NULL, network);
    return 0;
}
