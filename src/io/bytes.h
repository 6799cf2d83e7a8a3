#pragma once

/* Reading binary data. Running off the end sticks, and gives zeros, so a reader checks once for each record.
 */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const uint8_t *at;
    size_t left;
    bool overrun;
} tp_bytes;

/* The next `size` bytes as a reader of their own. */
static inline tp_bytes tp_bytes_take(tp_bytes *bytes, size_t size) {
    bytes->overrun = bytes->overrun || size > bytes->left;
    const tp_bytes taken = {bytes->at, bytes->overrun ? 0 : size, bytes->overrun};
    bytes->at += taken.left;
    bytes->left = bytes->overrun ? 0 : bytes->left - size;
    return taken;
}

static inline uint64_t tp_bytes_big(tp_bytes *bytes, size_t size) {
    const tp_bytes taken = tp_bytes_take(bytes, size);
    uint64_t value = 0;
    for (size_t i = 0; i < taken.left; i++)
        value = value << 8 | taken.at[i];
    return value;
}

static inline uint64_t tp_bytes_little(tp_bytes *bytes, size_t size) {
    const tp_bytes taken = tp_bytes_take(bytes, size);
    uint64_t value = 0;
    for (size_t i = taken.left; i--;)
        value = value << 8 | taken.at[i];
    return value;
}

/* Steps over the text if it comes next. */
static inline bool tp_bytes_match(tp_bytes *bytes, const char *text) {
    size_t size = 0;
    for (; text[size]; size++)
        if (size >= bytes->left || bytes->at[size] != (uint8_t)text[size])
            return false;
    tp_bytes_take(bytes, size);
    return true;
}
