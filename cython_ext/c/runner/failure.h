// A failure jumps back to the host's function, which frees what was allocated.
#pragma once
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "edgeocr.h"

enum { MOST_BYTES = 1 << 30 };  // of one array, so that 32 bits can index it
enum { CACHE_LINE = 64 };       // bytes

typedef struct {
    jmp_buf escape;
    edgeocr_error *error;
} Guard;

static _Noreturn void refuse(Guard *guard, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(guard->error->message, sizeof guard->error->message, format, arguments);
    va_end(arguments);
    for (char *at = guard->error->message; *at; at++)  // a name from the file may be any bytes
        if (*at < ' ' || *at > '~') *at = '?';
    guard->error->status = EDGEOCR_BAD_MODEL;
    longjmp(guard->escape, 1);
}

static void report_no_memory(edgeocr_error *error) {
    *error = (edgeocr_error){EDGEOCR_NO_MEMORY, "there is not enough memory"};
}

static _Noreturn void run_out(Guard *guard) {
    report_no_memory(guard->error);
    longjmp(guard->escape, 1);
}

// A size is a double until here, so that a product of sides cannot overflow.
static int32_t checked_size(Guard *guard, double size) {
    if (!(size <= MOST_BYTES)) run_out(guard);
    return size;
}

// With room for `aligned`.
static void *allocate(Guard *guard, double size) {
    void *memory = malloc(checked_size(guard, size) + CACHE_LINE);
    if (!memory) run_out(guard);
    return memory;
}

static void *zeros(Guard *guard, double size) {
    return memset(allocate(guard, size), 0, (size_t)size + CACHE_LINE);
}

// A vector that lies across two cache lines is slower to load.
static void *aligned(void *memory) { return (char *)memory + -(uintptr_t)memory % CACHE_LINE; }
