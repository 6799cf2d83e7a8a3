#pragma once

/* The distinct texts of a tier: its signs. */

#include "io/labels.h"

typedef struct {
    const char *text; /* the tier's own */
    size_t uses;
} tp_sign;

typedef struct {
    tp_sign *signs; /* the most used first, then by text; the empty text is not a sign */
    size_t count;
    size_t *sign_of; /* for each label; TP_NONE if it is unnamed */
} tp_vocabulary;

bool tp_vocabulary_of(const tp_tier *tier, tp_vocabulary *vocabulary, tp_error *error);
void tp_vocabulary_free(tp_vocabulary *vocabulary);
