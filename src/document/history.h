#pragma once

/* Undo and redo without limit. A step holds only the run of labels that changed. */

#include "base/array.h"
#include "io/labels.h"

#include <jansson.h>

/* All that a user can change. */
typedef struct {
    tp_labels labels;
    json_t *fields; /* the sidecar's other members; values are replaced, never changed in place */
} work;

/* Shares the original's strings and field values. */
bool work_snapshot(const work *original, work *snapshot, tp_error *error);
void work_free(work *w);

typedef struct history_step history_step;

typedef struct {
    history_step *items;
    size_t count, capacity;
    size_t done; /* steps past this can be redone */
} history;

/* Records how `now` differs from the snapshot `before`, if it does. `what` must be a literal. */
bool history_record(history *h, const work *before, const work *now, const char *what, bool *changed,
                    tp_error *error);

typedef struct {
    const char *what;
    size_t tier;   /* the first that changed, or TP_NONE */
    double time_s; /* of the change, or NaN */
} history_change;

/* Undoes the last step, or redoes the next. Fails if there is none. */
bool history_move(history *h, work *now, bool forward, history_change *change, tp_error *error);

void history_free(history *h);
