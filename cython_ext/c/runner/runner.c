// edgeocr_use_runner: a host that runs edgeocr's own networks. This is the one file to compile.
// A network does not change once it is open, so any number of threads may run it.
#include "graph.h"

static void close_network(void *context, void *handle) {
    Network *network = handle;
    for (int32_t at = 0; at < network->step_count; at++) {
        Layer *layer = &network->steps[at].layer;
        free(layer->weights), free(layer->bias), free(layer->scales);
    }
    free(network->steps), free(network);
}

static bool try_to_load(Loader *loader, edgeocr_bytes onnx) {
    if (setjmp(loader->guard.escape)) return false;
    load_graph(loader, onnx);
    return true;
}

static void *open_network(void *context, const char *name, edgeocr_bytes onnx, int32_t threads,
                          edgeocr_error *error) {
    Loader loader = {.guard.error = error, .network = calloc(1, sizeof(Network))};
    if (!loader.network) return report_no_memory(error), NULL;
    loader.network->threads = threads;
    bool loaded = try_to_load(&loader, onnx);
    for (int32_t at = 0; at < loader.value_count; at++) free(loader.values[at].constant.decoded);
    free(loader.values);
    if (!loaded) close_network(context, loader.network);
    return loaded ? loader.network : NULL;
}

static void take_input(Run *run, const Network *network, const edgeocr_tensor *input) {
    Tensor *own = run->tensors;
    *own = (Tensor){(void *)input->data, input->rank, {0}, 1, network->takes_bytes ? 1 : 4};
    if (input->rank != (network->takes_bytes ? 4 : 2))
        refuse(&run->guard, "its input is not of the type that it was given");
    for (int axis = 0; axis < input->rank; axis++) {
        if (input->shape[axis] < 1 || input->shape[axis] > MOST_BYTES / own->size / own->count)
            refuse(&run->guard, "its input is empty, or larger than 1 GiB");
        own->count *= own->shape[axis] = input->shape[axis];
    }
}

static bool try_to_run(Run *run, const Network *network, const edgeocr_tensor *input) {
    if (setjmp(run->guard.escape)) return false;
    take_input(run, network, input);
    for (int32_t at = 1; at < network->step_count; at++) {
        const Step *step = network->steps + at;
        Tensor *in[2] = {run->tensors + step->sources[0], run->tensors + step->sources[1]};
        step->operation(run, step, in[0], in[1], run->tensors + at);
        free_scratch(run);
        for (int side = 0; side < 2; side++) {
            int32_t owner = network->steps[step->sources[side]].owner;
            if (owner && network->steps[owner].last_reader == at)
                free(run->tensors[owner].data), run->tensors[owner].data = NULL;
        }
    }
    return true;
}

static bool run_network(void *context, void *handle, const edgeocr_tensor *input,
                        edgeocr_receive receive, void *receiver, edgeocr_error *error) {
    const Network *network = handle;
    Run *run = calloc(1, sizeof(Run) + network->step_count * sizeof(Tensor));
    if (!run) return report_no_memory(error), false;
    run->guard.error = error, run->threads = network->threads;
    bool ran = try_to_run(run, network, input);
    for (int32_t at = 0; ran && at < network->output_count; at++) {
        const Tensor *own = run->tensors + network->outputs[at].step;
        const int32_t *shape = own->shape;
        edgeocr_tensor output = {own->data, own->rank, {shape[0], shape[1], shape[2], shape[3]}};
        receive(receiver, network->outputs[at].name, &output);
    }
    for (int32_t at = 1; at < network->step_count; at++)
        if (network->steps[at].owner == at) free(run->tensors[at].data);
    free_scratch(run), free(run);
    return ran;
}

void edgeocr_use_runner(edgeocr_host *host) {
    *host = (edgeocr_host){NULL, open_network, run_network, close_network, for_each, NULL};
}
