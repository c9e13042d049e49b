// ONNX's messages: constants and attributes. The field numbers are those of onnx.proto.
#pragma once
#include "protobuf.h"

enum { MODEL_GRAPH = 7, GRAPH_NODE = 1, GRAPH_CONSTANT = 5, GRAPH_INPUT = 11, GRAPH_OUTPUT = 12 };
enum { NODE_INPUT = 1, NODE_OUTPUT = 2, NODE_OPERATOR = 4, NODE_ATTRIBUTE = 5, NODE_DOMAIN = 7 };
enum { NAME = 1, ATTRIBUTE_FLOAT = 2, ATTRIBUTE_INT = 3, ATTRIBUTE_TEXT = 4, ATTRIBUTE_INTS = 8 };
enum { TENSOR_SHAPE = 1, TENSOR_TYPE = 2, TENSOR_NAME = 8, TENSOR_RAW = 9 };
enum { TENSOR_FLOATS = 4, TENSOR_INT32S = 5, TENSOR_INT64S = 7 };
enum { PORT_TYPE = 2, TYPE_TENSOR = 1, TYPE_ELEMENT = 1 };

typedef enum { FLOAT = 1, UINT8 = 2, INT8 = 3, INT32 = 6, INT64 = 7 } Type;

typedef struct {
    Type type;  // 0 for what is no constant
    int32_t rank, count;
    int64_t shape[4];
    const char *data;  // not aligned
    char *decoded;     // owned: the data, where the file does not hold it raw
} Constant;

static void read_constant(Guard *guard, Span tensor, Constant *own) {
    static const int SIZES[] = {[FLOAT] = 4, [UINT8] = 1, [INT8] = 1, [INT32] = 4, [INT64] = 8};
    Span name = field(guard, tensor, TENSOR_NAME), raw = field(guard, tensor, TENSOR_RAW);
    uint64_t type = integer(guard, tensor, TENSOR_TYPE);
    own->rank = integers(guard, tensor, TENSOR_SHAPE, own->shape, sizeof(int64_t), 4);
    if (type > INT64 || !SIZES[type] || own->rank > 4)
        refuse(guard, "the runner does not know the type or rank of '%.*s'", SHOWN(name));
    double count = 1;
    for (int axis = 0; axis < own->rank; axis++) count *= (uint64_t)own->shape[axis];
    int size = SIZES[type], listed = type == INT64 ? TENSOR_INT64S : TENSOR_INT32S;
    if (!raw.data && type == FLOAT) raw = field(guard, tensor, TENSOR_FLOATS);
    if (!raw.data && count <= tensor.size) {
        own->decoded = allocate(guard, count * size);
        if (integers(guard, tensor, listed, own->decoded, size, count) == count)
            raw = (Span){own->decoded, count * size};
    }
    if (!count || raw.size != count * size)
        refuse(guard, "the data of '%.*s' does not fit its shape", SHOWN(name));
    own->type = type, own->count = count, own->data = raw.data;
}

// A constant of one element gives it at every index.
static double element(const Constant *constant, int32_t index) {
    union { float real; int32_t whole; int64_t wide; } own;
    size_t at = constant->count > 1 ? index : 0;
    if (constant->type == INT8) return (int8_t)constant->data[at];
    if (constant->type == UINT8) return (uint8_t)constant->data[at];
    if (constant->type == INT64) return memcpy(&own, constant->data + 8 * at, 8), own.wide;
    memcpy(&own, constant->data + 4 * at, 4);
    return constant->type == FLOAT ? (double)own.real : own.whole;
}

static Span attribute(Guard *guard, Span node, const char *name) {
    EACH_FIELD(guard, own, node, NODE_ATTRIBUTE)
        if (spells(field(guard, own, NAME), name)) return own;
    return (Span){NULL, 0};
}

// Whether an attribute has the one value that the runner knows for it.
static bool is_usual(Guard *guard, Span attribute) {
    static const struct { const char *name, *text; float number; } USUAL[] = {
        {"group", "", 1}, {"auto_pad", "NOTSET", 0}, {"alpha", "", 1}, {"beta", "", 1},
        {"transA", "", 0}, {"allowzero", "", 0}, {"mode", "nearest", 0}, {"antialias", "", 0},
        {"nearest_mode", "floor", 0}, {"coordinate_transformation_mode", "asymmetric", 0},
        {"keep_aspect_ratio_policy", "stretch", 0}, {"cubic_coeff_a", "", -0.75f},
        {"exclude_outside", "", 0}, {"extrapolation_value", "", 0},
    };
    float number = integer(guard, attribute, ATTRIBUTE_INT);
    Span real = field(guard, attribute, ATTRIBUTE_FLOAT);
    if (real.size == sizeof number) memcpy(&number, real.data, sizeof number);
    for (size_t at = 0; at < sizeof USUAL / sizeof *USUAL; at++)
        if (spells(field(guard, attribute, NAME), USUAL[at].name))
            return spells(field(guard, attribute, ATTRIBUTE_TEXT), USUAL[at].text) &&
                   number == USUAL[at].number;
    return false;
}
