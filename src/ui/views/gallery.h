#pragma once

/* Every segment as a small contour. The one in focus is simply the current tab's chosen segment, so the
 * gallery and Browse share one cursor, one selection and one playhead. */

#include "base/array.h"
#include "document/cache.h"
#include "ui/canvas.h"
#include "ui/tab.h"

typedef struct app app;

typedef struct {
    size_t tab, label;
    float distance; /* NaN unless sorted by similarity */
} gallery_item;

#define GALLERY_ORDERS "time|similarity"

typedef enum { ORDER_TIME, ORDER_SIMILARITY } gallery_order;

typedef struct {
    gallery_order order;
    segment_ref query;

    TP_LIST(gallery_item) items; /* as shown */
    digest signature;            /* of all that went into them */
    bool sorting;                /* the distances are still to come */

    /* As last drawn. */
    rect grid;
    int columns, cell_width, cell_height;
    size_t top_row;
} gallery_state;

/* gallery_items.c */
/* Brings the items up to date. */
void gallery_refresh(app *a);
/* The place of the segment in focus, or TP_NONE. */
size_t gallery_focus(const app *a);
void gallery_choose(app *a, size_t place);
/* For when the tabs' numbers change. */
void gallery_reset(gallery_state *g);
void gallery_free(gallery_state *g);
