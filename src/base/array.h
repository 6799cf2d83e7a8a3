#pragma once

/* Allocation, growing lists and ordering. */

#include "base/error.h"

#include <stdlib.h>

#define TP_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed memory, even for a count of 0. NULL, with the error set, when there is none. */
void *tp_alloc(size_t count, size_t size, tp_error *error);
void *tp_duplicate(const void *items, size_t count, size_t size, tp_error *error);

/* `items` is the address of the list's pointer. On failure the list is unchanged. */
bool tp_reserve(void *items, size_t *capacity, size_t needed, size_t size);

#define TP_LIST(type)                                                                                        \
    struct {                                                                                                 \
        type *items;                                                                                         \
        size_t count, capacity;                                                                              \
    }

#define TP_RESERVE(list, needed) tp_reserve(&(list).items, &(list).capacity, needed, sizeof *(list).items)

/* Appends to anything with items, count and capacity. False when memory runs out. */
#define TP_PUSH(list, ...)                                                                                   \
    (TP_RESERVE(list, (list).count + 1) && ((list).items[(list).count] = __VA_ARGS__, ++(list).count))

typedef struct {
    size_t index;
    double key;
} tp_ranked;

/* Ascending by key, then by index, so that ties fall the same way everywhere. */
void tp_rank(tp_ranked *items, size_t count);

void tp_sort_floats(float *values, size_t count);
void tp_sort_doubles(double *values, size_t count);
