// What a graph's names stand for while it loads. Only some of its nodes become steps: Transpose
// and DequantizeLinear merely change how a step's tensor is seen.
#pragma once
#include "onnx.h"
#include "operations.h"

static const Quantization IN_FLOATS = {0, 0};

typedef struct {
    Span name;
    Constant constant;
    const Constant *scales;  // of a constant that was dequantized
    int32_t step;            // that makes it, if it is no constant
    bool bytes;
    Quantization real;    // of bytes that the graph sees as floats
    bool channels_first;  // to the graph; in memory they are always last
} Value;

typedef struct {
    Guard guard;
    Network *network;
    Span graph, node;
    Value *values;
    int32_t value_count;
} Loader;

// Refuses the node that is being loaded, unless the runner knows that `part` of it.
static void require(Loader *loader, bool known, const char *part) {
    if (known) return;
    Span kind = field(&loader->guard, loader->node, NODE_OPERATOR);
    Span name = field(&loader->guard, loader->node, NODE_OUTPUT);
    refuse(&loader->guard, "the runner does not know the %s of the %.*s that makes '%.*s'", part,
           SHOWN(kind), SHOWN(name));
}

static const Value *named(Loader *loader, Span name) {
    for (int32_t at = loader->value_count; at--;)
        if (same(loader->values[at].name, name)) return loader->values + at;
    refuse(&loader->guard, "it uses '%.*s' without making it first", SHOWN(name));
}

// NULL if the node leaves it out.
static const Value *input_of(Loader *loader, Span node, int index) {
    EACH_FIELD(&loader->guard, name, node, NODE_INPUT)
        if (index-- == 0 && name.size) return named(loader, name);
    return NULL;
}

static Value tensor_input(Loader *loader, int index) {
    const Value *own = input_of(loader, loader->node, index);
    require(loader, own && !own->constant.type, "inputs");
    return *own;
}

static const Constant *constant_input(Loader *loader, Span node, int index, Type type) {
    const Value *own = input_of(loader, node, index);
    require(loader, own && own->constant.type == type && !own->scales, "constants");
    return &own->constant;
}

// Of a QuantizeLinear or DequantizeLinear on a tensor.
static Quantization quantization_of(Loader *loader, Span node) {
    const Constant *scale = constant_input(loader, node, 1, FLOAT);
    const Constant *zero = constant_input(loader, node, 2, UINT8);
    require(loader, scale->count == 1 && zero->count == 1 && element(scale, 0) > 0, "quantization");
    return (Quantization){element(scale, 0), element(zero, 0)};
}

// If only a QuantizeLinear reads the node's result, its step can make those bytes at once.
static Quantization final_quantization(Loader *loader) {
    Guard *guard = &loader->guard;
    Span made = field(guard, loader->node, NODE_OUTPUT), reader = {NULL, 0};
    int32_t readers = 0;
    EACH_FIELD(guard, node, loader->graph, GRAPH_NODE)
        EACH_FIELD(guard, name, node, NODE_INPUT) if (same(name, made)) reader = node, readers++;
    EACH_FIELD(guard, output, loader->graph, GRAPH_OUTPUT)
        readers += same(field(guard, output, NAME), made);
    bool folds = readers == 1 && spells(field(guard, reader, NODE_OPERATOR), "QuantizeLinear");
    return folds ? quantization_of(loader, reader) : IN_FLOATS;
}

static Step *last_step(Loader *loader) {
    return loader->network->steps + loader->network->step_count - 1;
}

// Its result is bytes if `out` has a scale. A step with one input takes it twice.
static Value add_step(Loader *loader, Operation *operation, Value a, Value b, Quantization out) {
    Step *steps = loader->network->steps;
    int32_t own = loader->network->step_count++;
    steps[own] = (Step){operation, {a.step, b.step}, own, {a.real, b.real}, out, own};
    steps[steps[a.step].owner].last_reader = steps[steps[b.step].owner].last_reader = own;
    return (Value){.step = own, out.scale != 0, out, a.channels_first};
}

static Value as_floats(Loader *loader, Value value) {
    require(loader, !value.bytes || value.real.scale, "input type");
    return value.bytes ? add_step(loader, dequantize, value, value, IN_FLOATS) : value;
}

static Value add_float_step(Loader *loader, Operation *operation, Quantization out) {
    Value in = as_floats(loader, tensor_input(loader, 0));
    return add_step(loader, operation, in, in, out);
}
