// The hosts of ONNX Runtime. Their sessions are set up as edgeocr_runtime/network.py sets them up.
#define _POSIX_C_SOURCE 200809L
#include <dlfcn.h>
#include <onnxruntime_c_api.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "edgeocr.h"
#include "runner/threads.h"

// Every later ONNX Runtime still serves this version, so the app may bring any of them.
enum { API_VERSION = 20, MOST_OUTPUTS = 8 };
static const char TOO_OLD[] = "ONNX Runtime is older than 1.20";

typedef struct {
    OrtEnv *environment;  // ONNX Runtime has one, which lasts until its last user releases it
    OrtAllocator *allocator;
    OrtMemoryInfo *cpu;
    OrtSession *session;
    char *input, *outputs[MOST_OUTPUTS];
    size_t output_count;
} Network;

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static const OrtApi *ort;  // the first that was given serves the whole process

static bool fail(edgeocr_error *error, const char *cause) {
    error->status = EDGEOCR_BAD_MODEL;
    snprintf(error->message, sizeof error->message, "%s", cause);
    return false;
}

static bool ok(edgeocr_error *error, OrtStatus *status) {
    if (!status) return true;
    fail(error, ort->GetErrorMessage(status));
    ort->ReleaseStatus(status);
    return false;
}

static void close_network(void *context, void *handle) {
    Network *network = handle;
    OrtAllocator *allocator = network->allocator;
    for (int at = 0; at < MOST_OUTPUTS && network->outputs[at]; at++)
        allocator->Free(allocator, network->outputs[at]);
    if (network->input) allocator->Free(allocator, network->input);
    if (network->session) ort->ReleaseSession(network->session);
    if (network->cpu) ort->ReleaseMemoryInfo(network->cpu);
    if (network->environment) ort->ReleaseEnv(network->environment);
    free(network);
}

static void *open_network(void *context, const char *name, edgeocr_bytes onnx, int32_t threads,
                          edgeocr_error *error) {
    Network *own = calloc(1, sizeof *own);
    OrtSessionOptions *options = NULL;
    size_t inputs = 0;
    bool opened =
        (own || fail(error, "there is not enough memory")) &&
        ok(error, ort->CreateEnv(ORT_LOGGING_LEVEL_FATAL, "edgeocr", &own->environment)) &&
        ok(error, ort->DisableTelemetryEvents(own->environment)) &&
        ok(error, ort->GetAllocatorWithDefaultOptions(&own->allocator)) &&
        ok(error, ort->CreateCpuMemoryInfo(OrtDeviceAllocator, OrtMemTypeDefault, &own->cpu)) &&
        ok(error, ort->CreateSessionOptions(&options)) &&
        ok(error, ort->SetIntraOpNumThreads(options, threads)) &&
        ok(error, ort->SetInterOpNumThreads(options, 1)) &&
        ok(error, ort->SetSessionLogSeverityLevel(options, ORT_LOGGING_LEVEL_FATAL)) &&
        ok(error, ort->DisableCpuMemArena(options)) && ok(error, ort->DisableMemPattern(options)) &&
        ok(error, ort->AddSessionConfigEntry(options, "session.force_spinning_stop", "1")) &&
        ok(error, ort->CreateSessionFromArray(own->environment, onnx.data, onnx.size, options,
                                              &own->session)) &&
        ok(error, ort->SessionGetInputCount(own->session, &inputs)) &&
        ok(error, ort->SessionGetOutputCount(own->session, &own->output_count)) &&
        ((inputs == 1 && own->output_count <= MOST_OUTPUTS) ||
         fail(error, "a network has one input, and at most eight outputs")) &&
        ok(error, ort->SessionGetInputName(own->session, 0, own->allocator, &own->input));
    for (size_t at = 0; opened && at < own->output_count; at++)
        opened = ok(error,
                    ort->SessionGetOutputName(own->session, at, own->allocator, own->outputs + at));
    if (options) ort->ReleaseSessionOptions(options);
    if (own && !opened) close_network(context, own);
    return opened ? own : NULL;
}

static bool describe(OrtValue *value, edgeocr_tensor *tensor, edgeocr_error *error) {
    OrtTensorTypeAndShapeInfo *info = NULL;
    ONNXTensorElementDataType type;
    size_t rank = 0;
    bool described = ok(error, ort->GetTensorTypeAndShape(value, &info)) &&
                     ok(error, ort->GetTensorElementType(info, &type)) &&
                     ok(error, ort->GetDimensionsCount(info, &rank)) &&
                     ((type == ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT && rank <= 4) ||
                      fail(error, "an output is not an array of floats")) &&
                     ok(error, ort->GetDimensions(info, tensor->shape, rank)) &&
                     ok(error, ort->GetTensorMutableData(value, (void **)&tensor->data));
    tensor->rank = (int32_t)rank;
    if (info) ort->ReleaseTensorTypeAndShapeInfo(info);
    return described;
}

static bool run_network(void *context, void *handle, const edgeocr_tensor *input,
                        edgeocr_receive receive, void *receiver, edgeocr_error *error) {
    const Network *own = handle;
    OrtValue *given = NULL, *values[MOST_OUTPUTS] = {NULL};
    ONNXTensorElementDataType type =
        input->rank == 4 ? ONNX_TENSOR_ELEMENT_DATA_TYPE_UINT8 : ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT;
    size_t size = input->rank == 4 ? 1 : sizeof(float);
    for (int32_t axis = 0; axis < input->rank; axis++) size *= (size_t)input->shape[axis];
    bool ran = ok(error, ort->CreateTensorWithDataAsOrtValue(own->cpu, (void *)input->data, size,
                                                             input->shape, input->rank, type, &given)) &&
               ok(error, ort->Run(own->session, NULL, (const char *const *)&own->input,
                                  (const OrtValue *const *)&given, 1,
                                  (const char *const *)own->outputs, own->output_count, values));
    for (size_t at = 0; at < own->output_count; at++) {
        edgeocr_tensor output;
        if ((ran = ran && describe(values[at], &output, error)))
            receive(receiver, own->outputs[at], &output);
        if (values[at]) ort->ReleaseValue(values[at]);
    }
    if (given) ort->ReleaseValue(given);
    return ran;
}

static const OrtApi *api_in(const char *name, edgeocr_error *error) {
    void *library = dlopen(name, RTLD_NOW);
    const OrtApiBase *(*base)(void) = library ? dlsym(library, "OrtGetApiBase") : NULL;
    if (!base) fail(error, dlerror());
    return base ? base()->GetApi(API_VERSION) : NULL;
}

static bool start(edgeocr_host *host, const OrtApi *api, const char *library,
                  edgeocr_error *error) {
    *error = (edgeocr_error){EDGEOCR_OK};
    *host = (edgeocr_host){NULL, open_network, run_network, close_network, for_each, NULL};
    pthread_mutex_lock(&starting);
    if (!ort) {
        setenv("ORT_DISABLE_TELEMETRY", "1", 1);  // or it would report to its vendor
        ort = api ? api : api_in(library, error);
    }
    bool started = ort;
    pthread_mutex_unlock(&starting);
    if (!started && !error->status) fail(error, TOO_OLD);
    return started;
}

bool edgeocr_use_onnxruntime(edgeocr_host *host, const char *library, edgeocr_error *error) {
    return start(host, NULL, library, error);
}

bool edgeocr_use_onnxruntime_api(edgeocr_host *host, const OrtApi *api, edgeocr_error *error) {
    return api ? start(host, api, NULL, error) : fail(error, TOO_OLD);
}
