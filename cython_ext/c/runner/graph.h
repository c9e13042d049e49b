// Load an ONNX graph: its constants, its input, each node in turn, and its outputs.
#pragma once
#include "operators.h"

enum { MOST_VALUES = 4096, MOST_STEPS_A_NODE = 3 };

static void load_node(Loader *loader, Span node) {
    Guard *guard = &loader->guard;
    Span kind = field(guard, node, NODE_OPERATOR), domain = field(guard, node, NODE_DOMAIN);
    const Operator *known = OPERATORS;
    while (known->name && !spells(kind, known->name)) known++;
    if (!known->name || domain.size)
        refuse(guard, "the runner does not know the operator %.*s%s%.*s", SHOWN(domain),
               domain.size ? "." : "", SHOWN(kind));
    EACH_FIELD(guard, own, node, NODE_ATTRIBUTE) {
        Span name = field(guard, own, NAME);
        const char *const *listed = known->attributes;
        while (*listed && !spells(name, *listed)) listed++;
        if (!*listed && !is_usual(guard, own))
            refuse(guard, "the runner does not know this %.*s of %s", SHOWN(name), known->name);
    }
    loader->node = node;
    require(loader, count_fields(guard, node, NODE_INPUT) <= known->most_inputs, "inputs");
    Value made = known->load(loader);
    made.name = field(guard, node, NODE_OUTPUT), made.constant.decoded = NULL;
    loader->values[loader->value_count++] = made;
}

static void load_input(Loader *loader, Span port) {
    Guard *guard = &loader->guard;
    Span tensor = field(guard, field(guard, port, PORT_TYPE), TYPE_TENSOR);
    int64_t type = integer(guard, tensor, TYPE_ELEMENT);
    if (type != UINT8 && type != FLOAT) refuse(guard, "its input is neither bytes nor floats");
    Value own = {field(guard, port, NAME), .bytes = type == UINT8};
    loader->values[loader->value_count++] = own;
    loader->network->takes_bytes = own.bytes, loader->network->step_count = 1;
}

static void load_output(Loader *loader, Span name) {
    Network *network = loader->network;
    const Value *own = named(loader, name);
    if (own->constant.type || own->channels_first || (own->bytes && !own->real.scale) ||
        name.size >= (int32_t)sizeof network->outputs->name)
        refuse(&loader->guard, "its output '%.*s' is not floats with channels last", SHOWN(name));
    snprintf(network->outputs[network->output_count].name, name.size + 1, "%.*s", SHOWN(name));
    network->outputs[network->output_count++].step = as_floats(loader, *own).step;
}

static void load_graph(Loader *loader, edgeocr_bytes onnx) {
    Guard *guard = &loader->guard;
    Network *network = loader->network;
    if (onnx.size > MOST_BYTES) refuse(guard, "it is larger than 1 GiB");
    Span graph = loader->graph = field(guard, (Span){onnx.data, onnx.size}, MODEL_GRAPH);
    if (!graph.data) refuse(guard, "it is not an ONNX file");
    int32_t nodes = count_fields(guard, graph, GRAPH_NODE);
    int32_t values = 1 + nodes + count_fields(guard, graph, GRAPH_CONSTANT);
    int32_t outputs = count_fields(guard, graph, GRAPH_OUTPUT);
    if (values > MOST_VALUES) refuse(guard, "it has over %d nodes and constants", MOST_VALUES);
    if (count_fields(guard, graph, GRAPH_INPUT) != 1 || outputs > MOST_OUTPUTS)
        refuse(guard, "a network has one input, and at most eight outputs");
    loader->values = zeros(guard, values * sizeof(Value));
    network->steps = zeros(guard, (1 + nodes * MOST_STEPS_A_NODE + outputs) * sizeof(Step));

    EACH_FIELD(guard, tensor, graph, GRAPH_CONSTANT) {
        Value *own = loader->values + loader->value_count++;
        own->name = field(guard, tensor, TENSOR_NAME);
        read_constant(guard, tensor, &own->constant);
    }
    load_input(loader, field(guard, graph, GRAPH_INPUT));
    EACH_FIELD(guard, node, graph, GRAPH_NODE) load_node(loader, node);
    EACH_FIELD(guard, port, graph, GRAPH_OUTPUT) load_output(loader, field(guard, port, NAME));
    Step *steps = network->steps;
    for (int32_t at = 0; at < outputs; at++)
        steps[steps[network->outputs[at].step].owner].last_reader = network->step_count;
}
