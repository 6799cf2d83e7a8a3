/* Which segments the gallery holds, and in what order. */
#include "base/frames.h"
#include "ui/app.h"

void gallery_reset(gallery_state *g) {
    g->order = ORDER_TIME;
    g->items.count = 0;
    g->signature = (digest){0, 0};
}

void gallery_free(gallery_state *g) {
    free(g->items.items);
}

static const tp_frames *distances_from_query(app *a) {
    gallery_state *g = &a->gallery;
    const tab *t = app_tab(a);
    const size_t query =
        g->order == ORDER_SIMILARITY && g->query.tab == a->current ? tab_label_at(t, g->query.span) : TP_NONE;
    g->order = g->order == ORDER_SIMILARITY && query == TP_NONE ? ORDER_TIME : g->order;
    return query == TP_NONE
               ? NULL
               : study_distances(a->studies, study_contours(&(tier_source){t->doc, tab_tier(t)}, 1), query,
                                 1);
}

void gallery_refresh(app *a) {
    gallery_state *g = &a->gallery;
    const tab *t = app_tab(a);
    const tp_tier *tier = tab_tier(t);
    const tp_frames *distances = distances_from_query(a);
    const uint64_t state[] = {t->doc->recording->serial, t->doc->revision, t->tier, g->order,
                              (uintptr_t)distances};
    const digest signature = digest_add(digest_of(state, sizeof state), &g->query, sizeof g->query);
    g->sorting = g->order == ORDER_SIMILARITY && !distances;
    if (digest_equal(signature, g->signature))
        return;
    tp_ranked *ranking = tp_alloc(tier->count, sizeof *ranking, NULL);
    g->items.count = 0;
    if (ranking && TP_RESERVE(g->items, tier->count)) {
        for (size_t i = 0; i < tier->count; i++)
            ranking[i] = (tp_ranked){i, !distances                            ? 0
                                        : i == tab_label_at(t, g->query.span) ? -1
                                                                              : distances->values[i]};
        tp_rank(ranking, tier->count);
        for (size_t i = 0; i < tier->count; i++)
            g->items.items[g->items.count++] = (gallery_item){
                a->current, ranking[i].index, distances ? distances->values[ranking[i].index] : NAN};
        g->signature = signature;
    }
    free(ranking);
}

size_t gallery_focus(const app *a) {
    const size_t label = tab_segment(app_tab(a));
    for (size_t place = 0; place < a->gallery.items.count; place++)
        if (a->gallery.items.items[place].tab == a->current && a->gallery.items.items[place].label == label)
            return place;
    return TP_NONE;
}

void gallery_choose(app *a, size_t place) {
    if (place >= a->gallery.items.count)
        return;
    const gallery_item item = a->gallery.items.items[place];
    const bool was_playing = a->transport.playing;
    transport_stop(a);
    a->current = item.tab;
    tab_choose_segment(app_tab(a), item.label);
    if (was_playing)
        transport_play_span(a, app_tab(a)->selection);
}
