// Each ONNX operator that the runner knows, turned into steps.
#pragma once
#include "values.h"
#include "weights.h"

enum { LONGEST_SIDE = 4096 };  // of a window, stride, dilation or padding

static bool alike(Quantization a, Quantization b) { return a.scale == b.scale && a.zero == b.zero; }

static int64_t setting(Loader *loader, const char *name, int64_t otherwise) {
    Span own = attribute(&loader->guard, loader->node, name);
    return own.data ? integer(&loader->guard, own, ATTRIBUTE_INT) : otherwise;
}

// An attribute of `count` sides, which are all `least` by default.
static void read_sides(Loader *loader, const char *name, int32_t *sides, int count, int32_t least) {
    int64_t given[4] = {least, least, least, least};
    Span own = attribute(&loader->guard, loader->node, name);
    int32_t found = integers(&loader->guard, own, ATTRIBUTE_INTS, given, sizeof *given, count);
    require(loader, found == (own.data ? count : 0), name);
    for (int at = 0; at < count; at++) {
        require(loader, least <= given[at] && given[at] <= LONGEST_SIDE, name);
        sides[at] = given[at];
    }
}

static Value load_quantize(Loader *loader) {
    Value in = tensor_input(loader, 0);
    Quantization to = quantization_of(loader, loader->node);
    if (!alike(in.real, to)) in = add_float_step(loader, quantize, to);
    in.real = IN_FLOATS;
    return in;
}

static Value load_dequantize(Loader *loader) {
    const Value *in = input_of(loader, loader->node, 0), *zeros = input_of(loader, loader->node, 2);
    require(loader, in && !in->scales && !in->real.scale, "inputs");
    Value own = *in;
    if (!in->constant.type) {
        require(loader, in->bytes, "input type");
        return own.real = quantization_of(loader, loader->node), own;
    }
    own.scales = constant_input(loader, loader->node, 1, FLOAT);
    bool by_output = own.scales->count == in->constant.shape[0] && setting(loader, "axis", 1) == 0;
    require(loader, own.scales->count == 1 || by_output, "axis");
    for (int32_t at = 0; zeros && (at == 0 || at < zeros->constant.count); at++)
        require(loader, zeros->constant.type && element(&zeros->constant, at) == 0, "zero points");
    return own;
}

static Value load_layer(Loader *loader, int32_t rank) {
    Value in = tensor_input(loader, 0);
    const Value *given = input_of(loader, loader->node, 1);
    const Value *bias = input_of(loader, loader->node, 2);
    require(loader, in.channels_first == (rank == 4), "input layout");
    require(loader, given && given->constant.rank == rank, "weights");
    const Constant *weights = &given->constant, *scales = given->scales;
    bool eight_bit = weights->type == INT8 && in.real.scale;
    require(loader, scales ? eight_bit : weights->type == FLOAT, "types");
    require(loader, !bias || (bias->constant.type == (scales ? INT32 : FLOAT) &&
                              bias->constant.count == weights->shape[0] &&
                              bias->constant.rank == 1 && !bias->scales == !scales), "bias");
    for (int32_t at = 0; bias && scales && at < bias->constant.count; at++) {
        double unit = in.real.scale * element(scales, at);  // of the sums, which it is added to
        require(loader, fabs(element(bias->scales, at) - unit) <= 1e-3 * unit + 1e-37, "bias");
    }
    if (!scales) in = as_floats(loader, in);
    Quantization out = scales ? final_quantization(loader) : IN_FLOATS;
    Value made = add_step(loader, convolve, in, in, out);
    Step *step = last_step(loader);
    Layer *layer = &step->layer;
    step->rank = rank, layer->outputs = weights->shape[0], layer->inputs = weights->shape[1];
    for (int axis = 0; axis < 2; axis++) {
        layer->size[axis] = rank == 4 ? weights->shape[2 + axis] : 1;
        require(loader, layer->size[axis] <= LONGEST_SIDE, "kernel_shape");
    }
    read_sides(loader, "strides", layer->strides, 2, 1);
    read_sides(loader, "dilations", layer->dilations, 2, 1);
    read_sides(loader, "pads", layer->pads, 4, 0);
    pack(&loader->guard, step, weights, scales, bias ? &bias->constant : NULL);
    return made;
}

static Value load_conv(Loader *loader) { return load_layer(loader, 4); }

static Value load_gemm(Loader *loader) {
    require(loader, setting(loader, "transB", 0) == 1, "transB");
    return load_layer(loader, 2);
}

static Value load_add(Loader *loader) {
    Value a = tensor_input(loader, 0), b = tensor_input(loader, 1);
    require(loader, a.channels_first == b.channels_first, "input layout");
    Quantization out = a.real.scale && b.real.scale ? final_quantization(loader) : IN_FLOATS;
    if (!out.scale) a = as_floats(loader, a), b = as_floats(loader, b);
    return add_step(loader, out.scale ? add_bytes : add_floats, a, b, out);
}

static Value load_relu(Loader *loader) { return add_float_step(loader, relu, IN_FLOATS); }

static Value load_sigmoid(Loader *loader) { return add_float_step(loader, sigmoid, IN_FLOATS); }

static Value load_log_softmax(Loader *loader) {
    require(loader, setting(loader, "axis", -1) == 1 || setting(loader, "axis", -1) == -1, "axis");
    return add_float_step(loader, log_softmax, IN_FLOATS);
}

static Value load_resize(Loader *loader) {
    const Constant *scales = constant_input(loader, loader->node, 2, FLOAT);
    for (int axis = 0; axis < 4; axis++)
        require(loader, scales->count == 4 && element(scales, axis) == 1 + axis / 2, "scales");
    Span mode = attribute(&loader->guard, loader->node, "coordinate_transformation_mode");
    require(loader, mode.data, "coordinate_transformation_mode");
    require(loader, tensor_input(loader, 0).channels_first, "input layout");
    return add_float_step(loader, double_size, IN_FLOATS);
}

static Value load_transpose(Loader *loader) {
    static const int32_t TO_FIRST[4] = {0, 3, 1, 2}, TO_LAST[4] = {0, 2, 3, 1};
    Value in = tensor_input(loader, 0);
    int32_t order[4];
    read_sides(loader, "perm", order, 4, 0);
    require(loader, !memcmp(order, in.channels_first ? TO_LAST : TO_FIRST, sizeof order), "perm");
    in.channels_first = !in.channels_first;
    return in;
}

// A step that only moves elements, which stay what they were.
static Value add_copy(Loader *loader, Operation *operation, Value a, Value b) {
    require(loader, !a.channels_first && !b.channels_first, "input layout");
    require(loader, a.bytes == b.bytes && alike(a.real, b.real), "input types");
    a.step = add_step(loader, operation, a, b, a.real).step;
    return a;
}

static Value load_reshape(Loader *loader) {
    const Constant *shape = constant_input(loader, loader->node, 1, INT64);
    Value in = tensor_input(loader, 0), made = add_copy(loader, reshape, in, in);
    last_step(loader)->owner = loader->network->steps[in.step].owner;
    for (int32_t axis = 0, free_sides = 0; axis < shape->count; axis++) {
        double side = element(shape, axis);
        free_sides += side < 0;
        require(loader, axis < 4 && -1 <= side && side < MOST_BYTES && free_sides < 2, "shape");
        last_step(loader)->shape[last_step(loader)->rank++] = side;
    }
    return made;
}

static Value load_concat(Loader *loader) {
    Value made = add_copy(loader, concat, tensor_input(loader, 0), tensor_input(loader, 1));
    int64_t axis = setting(loader, "axis", -1);
    require(loader, 0 <= axis && axis < 4, "axis");
    last_step(loader)->axis = axis;
    return made;
}

typedef struct {
    const char *name;
    Value (*load)(Loader *loader);
    int32_t most_inputs;
    const char *attributes[5];  // that may differ from the usual
} Operator;

static const Operator OPERATORS[] = {
    {"Add", load_add, 2, {NULL}},
    {"Concat", load_concat, 2, {"axis"}},
    {"Conv", load_conv, 3, {"strides", "dilations", "pads", "kernel_shape"}},
    {"DequantizeLinear", load_dequantize, 3, {"axis"}},
    {"Gemm", load_gemm, 3, {"transB"}},
    {"LogSoftmax", load_log_softmax, 1, {"axis"}},
    {"QuantizeLinear", load_quantize, 3, {"axis"}},
    {"Relu", load_relu, 1, {NULL}},
    {"Reshape", load_reshape, 2, {NULL}},
    {"Resize", load_resize, 3, {NULL}},
    {"Sigmoid", load_sigmoid, 1, {NULL}},
    {"Transpose", load_transpose, 1, {"perm"}},
    {NULL, NULL, 0, {NULL}},
};
