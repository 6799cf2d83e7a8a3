#pragma once

/* Choosing how two renditions correspond: by what features, in what key, whole or in part. */

#include "harmony/warping.h"

typedef struct {
    tp_pairing pairing;
    tp_align_basis basis;
    bool swapped; /* the pairing's A is the caller's B */
    bool reliable;
    double chance_cost; /* the mean over the whole matrix */
    double stray_cost;  /* along the best path with one of them backwards */
} tp_match;

/* `pins` ascend in both times, and are swapped along with the renditions. */
bool tp_match_find(const tp_embedding *a, const tp_embedding *b, tp_align_basis basis, tp_time_pair *pins,
                   size_t pin_count, const tp_run *run, tp_match *match, tp_error *error);

/* The weights for a basis, with nothing transposed. */
tp_viewpoint tp_basis_viewpoint(tp_align_basis basis);
