#pragma once

/* Kernel ridge regression on the principal axes of melodies' portraits. */

#include "base/frames.h"
#include "base/text.h"
#include "mode/portrait.h"

enum { TP_MOST_AXES = 96, TP_MOST_EXAMPLES = 5000 };

typedef struct {
    tp_word *names;
    size_t count;
    tp_frames profiles; /* each mode's mean */
    tp_frames scaling;  /* two rows: what is taken off a portrait, and what it is then multiplied by */
    tp_frames axes;
    tp_frames centres; /* on the axes */
    tp_frames weights; /* for each centre, of each mode */
} tp_classifier;

/* A portrait for each name. Overwrites the portraits. */
bool tp_classifier_train(tp_frames *portraits, const tp_word *names, const tp_run *run, tp_classifier *model,
                         tp_error *error);

/* Writes a score for each mode: near 1 for a sure one, and near 0 for the rest or for a melody like none. */
void tp_classifier_score(const tp_classifier *model, float *portrait, double *scores);

void tp_classifier_free(tp_classifier *model);

/* classifier_file.c */
void tp_classifier_write(const tp_classifier *model, const char *system, tp_buffer *out);
bool tp_classifier_parse(const char *data, size_t size, const char *system, tp_classifier *model,
                         tp_error *error);
