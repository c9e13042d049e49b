// Protocol Buffers' wire format, read in place.
#pragma once
#include <string.h>

#include "failure.h"

typedef struct {
    const char *data;  // NULL for a field that is absent
    int32_t size;
} Span;

#define SHOWN(span) (int)(span).size, (span).data ? (span).data : ""  // for "%.*s"

static bool same(Span a, Span b) {
    return a.size == b.size && (!a.size || !memcmp(a.data, b.data, a.size));
}

static bool spells(Span span, const char *text) { return same(span, (Span){text, strlen(text)}); }

static Span take(Guard *guard, Span *rest, uint64_t size) {
    if (size > (uint64_t)rest->size) refuse(guard, "it is cut short, or is not an ONNX file");
    Span taken = {rest->data, (int32_t)size};
    *rest = (Span){rest->data + size, rest->size - taken.size};
    return taken;
}

static uint64_t take_varint(Guard *guard, Span *rest) {
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        uint8_t byte = *take(guard, rest, 1).data;
        value |= (uint64_t)(byte & 127) << shift;
        if (byte < 128) return value;
    }
    refuse(guard, "it is damaged, or is not an ONNX file");
}

// The next field of that number. Numbers stay encoded, so packed and repeated ones look alike.
static Span next_field(Guard *guard, Span *rest, int number) {
    enum { VARINT = 0, FIXED_64 = 1, SIZED = 2, FIXED_32 = 5 };
    while (rest->size) {
        uint64_t key = take_varint(guard, rest), type = key & 7;
        Span field = *rest;
        if (type == VARINT) take_varint(guard, rest), field.size -= rest->size;
        else if (type == SIZED) field = take(guard, rest, take_varint(guard, rest));
        else if (type == FIXED_32 || type == FIXED_64) field = take(guard, rest, type > 1 ? 4 : 8);
        else refuse(guard, "it is damaged, or is not an ONNX file");
        if (key >> 3 == (uint64_t)number) return field;
    }
    return (Span){NULL, 0};
}

#define EACH_FIELD(guard, item, message, number) \
    for (Span item##s_left = message, item; (item = next_field(guard, &item##s_left, number)).data;)

static Span field(Guard *guard, Span message, int number) {
    return next_field(guard, &message, number);
}

static int32_t count_fields(Guard *guard, Span message, int number) {
    int32_t count = 0;
    EACH_FIELD(guard, item, message, number) count++;
    return count;
}

// Returns how many there are, and stores the first `most`, each cut to `size` bytes.
static int32_t integers(Guard *guard, Span message, int number, void *out, int size, int32_t most) {
    int32_t count = 0;
    EACH_FIELD(guard, packed, message, number) {
        for (; packed.size; count++) {
            uint64_t value = take_varint(guard, &packed);
            if (count < most) memcpy((char *)out + count * size, &value, size);  // little-endian
        }
    }
    return count;
}

static int64_t integer(Guard *guard, Span message, int number) {
    int64_t value = 0;
    integers(guard, message, number, &value, sizeof value, 1);
    return value;
}
