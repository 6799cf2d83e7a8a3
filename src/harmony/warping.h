#pragma once

/* One pass of time warping between two embedded renditions, at one resolution. */

#include "dsp/dtw.h"
#include "harmony/embedding.h"
#include "tropos/alignment.h"

/* A way in which two renditions may correspond. Here A gives the rows and B the columns. */
typedef struct {
    const tp_embedding *a, *b;
    tp_span span_a, span_b;
    tp_viewpoint viewpoint; /* of B */
    double stretch;         /* seconds of B in a second of A; steps are sized so that this is the diagonal */
    bool inside;            /* A may match any stretch of B */
    const tp_time_pair *pins; /* both times ascend */
    size_t pin_count;
} tp_pairing;

typedef struct {
    tp_frames rows, columns; /* viewed */
    tp_path path;
    double cost; /* the path's mean, with what it paid for warping */
} tp_pass;

/* A's step at which the whole matrix has about that many cells, or `least_s` if that is more. */
double tp_pairing_step(const tp_pairing *pairing, double cells, double least_s);

/* Fills the rows and columns. */
bool tp_pass_sample(const tp_pairing *pairing, double step_s, tp_pass *pass, tp_error *error);

/* Finds the path, near that of a coarser pass if there is one. */
bool tp_pass_warp(const tp_pairing *pairing, const tp_pass *coarser, tp_pass *pass, tp_error *error);

float tp_pass_cost(const tp_pass *pass, tp_cell cell);
tp_time_pair tp_pass_times(const tp_pass *pass, tp_cell cell);
void tp_pass_free(tp_pass *pass);
