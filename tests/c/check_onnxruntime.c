// Checks the hosts of ONNX Runtime: check_onnxruntime by-name|linked LIBRARY < detector.onnx
#include <assert.h>
#include <dlfcn.h>
#include <math.h>
#include <onnxruntime_c_api.h>
#include <stdio.h>
#include <string.h>

#include "edgeocr.h"

static const OrtApi *real;
static int environments;

static OrtStatus *create(OrtLoggingLevel level, const char *name, OrtEnv **out) {
    environments++;
    return real->CreateEnv(level, name, out);
}

static void release(OrtEnv *environment) {
    environments--;
    real->ReleaseEnv(environment);
}

static void add_first(void *sum, const char *name, const edgeocr_tensor *output) {
    *(float *)sum += fabsf(*(const float *)output->data);
}

static float run(const edgeocr_host *host, edgeocr_bytes onnx, int expected_environments) {
    static const uint8_t pixels[32 * 32 * 3] = {255, 0, 90};
    edgeocr_tensor input = {pixels, 4, {1, 32, 32, 3}};
    edgeocr_error error;
    float sum = 0;
    void *network = host->open_network(host->context, "", onnx, 2, &error);
    assert(network && environments == expected_environments);
    assert(host->run_network(host->context, network, &input, add_first, &sum, &error));
    host->close_network(host->context, network);
    assert(!host->open_network(host->context, "", (edgeocr_bytes){"?", 1}, 1, &error));
    assert(environments == 0 && sum > 0);
    return sum;
}

int main(int count, char **arguments) {
    static char file[1 << 24];
    edgeocr_bytes onnx = {file, fread(file, 1, sizeof file, stdin)};
    edgeocr_host host, runner;
    edgeocr_error error;
    assert(!edgeocr_use_onnxruntime(&host, "missing.so", &error) && strstr(error.message, "missing.so"));
    assert(!edgeocr_use_onnxruntime_api(&host, NULL, &error) && strstr(error.message, "1.20"));

    static OrtApi counting;
    bool linked = strcmp(arguments[1], "linked") == 0;
    if (linked) {
        const OrtApiBase *(*base)(void) = dlsym(dlopen(arguments[2], RTLD_NOW), "OrtGetApiBase");
        counting = *(real = base()->GetApi(ORT_API_VERSION));
        counting.CreateEnv = create, counting.ReleaseEnv = release;
    }
    assert(linked ? edgeocr_use_onnxruntime_api(&host, &counting, &error)
                  : edgeocr_use_onnxruntime(&host, arguments[2], &error));
    edgeocr_use_runner(&runner);
    for (int round = 0; round < 2; round++)  // the second needs a new environment
        assert(fabsf(run(&host, onnx, linked) - run(&runner, onnx, 0)) < 1e-4f);
    return 0;
}
