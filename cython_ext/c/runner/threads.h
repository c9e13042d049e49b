// edgeocr_host's `for_each`, on POSIX threads. In WebAssembly there is only the caller's.
#pragma once
#include "edgeocr.h"

#ifndef __wasm__
#include <pthread.h>
#endif

typedef struct {
    edgeocr_task task;
    void *argument;
    int32_t count;
    _Atomic int32_t next;
} Queue;

static void *take_turns(void *argument) {
    Queue *queue = argument;
    for (int32_t at; (at = queue->next++) < queue->count;) queue->task(queue->argument, at);
    return NULL;
}

static void for_each(void *context, int32_t count, int32_t threads, edgeocr_task task,
                     void *argument) {
    Queue queue = {task, argument, count, 0};
#ifdef __wasm__
    take_turns(&queue);
#else
    enum { MOST_HELPERS = 255 };
    pthread_t helpers[MOST_HELPERS];
    int32_t started = 0;
    while (started < threads - 1 && started < MOST_HELPERS &&
           pthread_create(helpers + started, NULL, take_turns, &queue) == 0)
        started++;
    take_turns(&queue);
    while (started) pthread_join(helpers[--started], NULL);
#endif
}
