#include "network.h"

#include <string.h>

// The oldest ONNX Runtime that edgeocr supports. Every later one still serves this version.
enum { API_VERSION = 20 };

static const OrtApi *ort;
static OrtEnv *environment;  // one for the process; Java lets one thread at a time make it
static OrtAllocator *allocator;
static OrtMemoryInfo *cpu;

static bool fail(char *message, const char *cause) {
    size_t length = 0;
    // Java takes only well-formed text, and a damaged model can put anything into a message.
    for (; cause[length] && length < MESSAGE_SIZE - 1; length++)
        message[length] = cause[length] >= ' ' && cause[length] <= '~' ? cause[length] : ' ';
    message[length] = 0;
    return false;
}

static bool ok(OrtStatus *status, char *message) {
    if (!status) return true;
    fail(message, ort->GetErrorMessage(status));
    ort->ReleaseStatus(status);
    return false;
}

static bool start(char *message) {
    if (cpu) return true;
    if (!(ort = OrtGetApiBase()->GetApi(API_VERSION)))
        return fail(message, "ONNX Runtime is older than 1.20");
    return ok(ort->CreateEnv(ORT_LOGGING_LEVEL_FATAL, "edgeocr", &environment), message) &&
           ok(ort->DisableTelemetryEvents(environment), message) &&
           ok(ort->GetAllocatorWithDefaultOptions(&allocator), message) &&
           ok(ort->CreateCpuMemoryInfo(OrtDeviceAllocator, OrtMemTypeDefault, &cpu), message);
}

bool network_open(Network *network, const void *model, size_t size, int threads, char *message) {
    OrtSessionOptions *options = NULL;
    size_t inputs = 0;
    bool opened =
        start(message) && ok(ort->CreateSessionOptions(&options), message) &&
        ok(ort->SetIntraOpNumThreads(options, threads), message) &&
        ok(ort->SetInterOpNumThreads(options, 1), message) &&
        ok(ort->SetSessionLogSeverityLevel(options, ORT_LOGGING_LEVEL_FATAL), message) &&
        ok(ort->DisableCpuMemArena(options), message) &&
        ok(ort->DisableMemPattern(options), message) &&
        ok(ort->AddSessionConfigEntry(options, "session.force_spinning_stop", "1"), message) &&
        ok(ort->CreateSessionFromArray(environment, model, size, options, &network->session),
           message) &&
        ok(ort->SessionGetInputCount(network->session, &inputs), message) &&
        (inputs == 1 || fail(message, "a network must have one input")) &&
        ok(ort->SessionGetInputName(network->session, 0, allocator, &network->input_name), message);
    if (options) ort->ReleaseSessionOptions(options);
    return opened;
}

static bool describe(Output *output, char *message) {
    OrtTensorTypeAndShapeInfo *info = NULL;
    ONNXTensorElementDataType type;
    size_t rank = 0, count = 0;
    int64_t sides[4];
    int is_tensor = 0;
    bool described =
        ok(ort->IsTensor(output->value, &is_tensor), message) &&
        (is_tensor || fail(message, "an output is no tensor")) &&
        ok(ort->GetTensorTypeAndShape(output->value, &info), message) &&
        ok(ort->GetTensorElementType(info, &type), message) &&
        ok(ort->GetDimensionsCount(info, &rank), message) &&
        ((type == ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT && rank >= 1 && rank <= 4) ||
         fail(message, "an output is not an array of floats")) &&
        ok(ort->GetDimensions(info, sides, rank), message) &&
        ok(ort->GetTensorShapeElementCount(info, &count), message) &&
        ok(ort->GetTensorMutableData(output->value, (void **)&output->data), message);
    if (described) output->count = (int64_t)count, output->last_side = sides[rank - 1];
    if (info) ort->ReleaseTensorTypeAndShapeInfo(info);
    return described;
}

bool network_run(Network *network, void *input, const int64_t *shape, size_t rank,
                 const char *const *names, size_t count, Output *outputs, char *message) {
    OrtValue *tensor = NULL, *values[MOST_OUTPUTS] = {NULL};
    ONNXTensorElementDataType type =
        rank == 4 ? ONNX_TENSOR_ELEMENT_DATA_TYPE_UINT8 : ONNX_TENSOR_ELEMENT_DATA_TYPE_FLOAT;
    size_t size = rank == 4 ? 1 : sizeof(float);
    for (size_t axis = 0; axis < rank; axis++) size *= (size_t)shape[axis];
    bool ran =
        ok(ort->CreateTensorWithDataAsOrtValue(cpu, input, size, shape, rank, type, &tensor),
           message) &&
        ok(ort->Run(network->session, NULL, (const char *const *)&network->input_name,
                    (const OrtValue *const *)&tensor, 1, names, count, values),
           message);
    if (tensor) ort->ReleaseValue(tensor);
    for (size_t index = 0; index < count; index++) {
        outputs[index] = (Output){.value = values[index]};
        ran = ran && describe(outputs + index, message);
    }
    return ran;
}

void network_close(Network *network) {
    if (network->input_name) allocator->Free(allocator, network->input_name);
    if (network->session) ort->ReleaseSession(network->session);
    *network = (Network){0};
}

void output_release(Output *output) {
    if (output->value) ort->ReleaseValue(output->value);
    *output = (Output){0};
}
