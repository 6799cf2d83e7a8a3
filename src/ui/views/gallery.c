#include "ui/app.h"
#include "ui/units.h"

enum { SIDE_COLUMNS = 22, WIDTH_FOR_SIDE = 60, GUTTER_COLUMNS = 8 };

static void draw_item(app *a, canvas *c, rect area, size_t place, bool focused) {
    const gallery_item *item = &a->gallery.items.items[place];
    tab *t = &a->tabs.items[item->tab];
    const tp_label *label = &tab_tier(t)->items[item->label];
    cut_right(&area, 2);
    rect title = cut_top(&area, 1);
    const style ink = focused ? INK_SELECTION | REVERSE : INK_PLAIN, faint = focused ? ink : INK_FAINT;
    draw_blank(c, title, ink);
    char distance[16] = "";
    if (isfinite(item->distance) && place)
        snprintf(distance, sizeof distance, " %.2f", item->distance);
    cut_right(&title, draw_text_right(c, title.x + title.width, title.y, title.width, faint, distance));
    cut_left(&title, draw_format(c, title.x, title.y, title.width, faint, "%zu ", item->label + 1));
    draw_text(c, title.x, title.y, title.width, ink, label->text);

    const tp_track *track = document_pitch(t->doc);
    const tessitura *voice = study_tessitura(a->studies, track);
    plot p = {area, label->span.start_s, label->span.end_s};
    if (!voice || area.height <= 0)
        return;
    if (!tp_track_is_voiced(track, label->span)) {
        draw_notice(c, area, INK_FAINT, "no voiced frame");
        return;
    }
    plot_fit_voice(&p, voice);
    if (document_reference_hz(t->doc) > 0) {
        const rect clip = canvas_clip(c, area);
        draw_guide(c, area.x, area.x + area.width, plot_y(&p, tp_hz_to_cents(document_reference_hz(t->doc))),
                   INK_FAINT);
        c->clip = clip;
    }
    draw_contour(c, &p,
                 (contour_style){track, BOLD | (focused ? INK_SELECTION : INK_CONTOUR), .only = label->span});
    if (focused && a->transport.playing && t->cursor_s < label->span.end_s)
        draw_marker(c, plot_x(&p, t->cursor_s), area.y, area.height, INK_CURSOR);
}

static void draw_side(app *a, canvas *c, rect area) {
    tab *t = app_tab(a);
    tp_span span;
    const bool selected = tab_target(t, &span);
    draw_heading(c, cut_top(&area, 1), INK_PLAIN, "Histogram", selected ? "selection" : "whole");
    const tessitura *voice = study_tessitura(a->studies, document_pitch(t->doc));
    const tp_density *density = document_histogram(t->doc, &span, selected, 0);
    const rect gutter = cut_left(&area, GUTTER_COLUMNS);
    plot p = {area, 0, 1};
    if (!voice || area.height <= 0)
        return;
    plot_fit_voice(&p, voice);
    draw_degrees(c, &p, gutter, t->doc);
    if (density)
        draw_side_histogram(c, &p, density, INK_SELECTION);
}

static void draw_title(app *a, canvas *c, rect row) {
    const gallery_state *g = &a->gallery;
    const tab *t = app_tab(a);
    tp_buffer remark = {0};
    tp_buffer_format(&remark, "%zu by %s", g->items.count, tp_choice_at(GALLERY_ORDERS, (int)g->order).text);
    const size_t query = g->order == ORDER_SIMILARITY ? tab_label_at(t, g->query.span) : TP_NONE;
    if (query != TP_NONE)
        tp_buffer_format(&remark, " to %zu %s%s", query + 1, tab_tier(t)->items[query].text,
                         g->sorting ? " (sorting…)" : "");
    draw_heading(c, row, BOLD, "Segments", tp_buffer_string(&remark));
    tp_buffer_free(&remark);
}

static void draw(app *a, canvas *c, rect area) {
    gallery_state *g = &a->gallery;
    gallery_refresh(a);
    if (!g->items.count) {
        draw_notice(c, area, INK_FAINT,
                    "There are no segments. In Browse (1), m marks boundaries and a names a selection.");
        return;
    }
    if (area.width >= WIDTH_FOR_SIDE)
        draw_side(a, c, cut_right(&area, SIDE_COLUMNS));
    draw_title(a, c, cut_top(&area, 1));
    cut_left(&area, 1);
    g->grid = area;
    g->columns = tp_clamp_int(area.width / (area.width > 130 ? 24 : 18), 1, 100);
    g->cell_width = tp_clamp_int(area.width / g->columns, 1, 100);
    g->cell_height = tp_clamp_int(area.height, 1, area.height > 40 ? 7 : 5);
    const size_t columns = (size_t)g->columns,
                 rows = (size_t)tp_clamp_int(area.height / g->cell_height, 1, 1000);
    const size_t focus = gallery_focus(a);
    if (focus != TP_NONE)
        g->top_row =
            tp_max_size(tp_min_size(g->top_row, focus / columns), tp_less(focus / columns + 1, rows));
    g->top_row = tp_min_size(g->top_row, tp_less(tp_divide_up(g->items.count, columns), rows));
    for (size_t i = 0; i < rows * columns && g->top_row * columns + i < g->items.count; i++) {
        const rect box = {area.x + (int)(i % columns) * g->cell_width,
                          area.y + (int)(i / columns) * g->cell_height, g->cell_width, g->cell_height};
        draw_item(a, c, box, g->top_row * columns + i, g->top_row * columns + i == focus && !c->figure);
    }
}

static void move(app *a, int across, int down) {
    gallery_refresh(a);
    const size_t focus = gallery_focus(a);
    const int place = focus == TP_NONE ? 0 : (int)focus + across + down * a->gallery.columns;
    gallery_choose(a, (size_t)tp_clamp_int(place, 0, (int)tp_less(a->gallery.items.count, 1)));
}

static void enter(app *a) {
    tab *t = app_tab(a);
    const size_t label = tab_segment(t), count = tab_tier(t)->count;
    if (count && !a->transport.playing)
        tab_choose_segment(
            t, label != TP_NONE ? label : tp_min_size(tp_tier_started(tab_tier(t), t->cursor_s), count - 1));
}

static void mouse(app *a, const event *e) {
    const gallery_state *g = &a->gallery;
    if (e->kind == EVENT_WHEEL)
        move(a, 0, e->wheel);
    if (e->kind != EVENT_PRESS || !rect_holds(g->grid, e->x, e->y))
        return;
    gallery_refresh(a);
    const size_t row = g->top_row + (size_t)((e->y - g->grid.y) / g->cell_height);
    const size_t place = row * (size_t)g->columns +
                         (size_t)tp_clamp_int((e->x - g->grid.x) / g->cell_width, 0, g->columns - 1);
    if (place == gallery_focus(a))
        transport_play_span(a, app_tab(a)->selection);
    else
        gallery_choose(a, place);
}

static void describe(app *a, tp_buffer *out) {
    const tab *t = app_tab(a);
    const size_t segment = tab_segment(t);
    if (segment == TP_NONE)
        return;
    const tp_label *label = &tab_tier(t)->items[segment];
    tp_buffer_format(out, "%s  %.2f s  %s", format_time(label->span.start_s, 2).text,
                     tp_span_length(label->span), label->text);
}

const view_type gallery_view = {
    "gallery", "Gallery", "play-selection=play|similar=similar|sort=sort|name=name|quit=quit",
    draw,      move,      enter,
    mouse,     describe,
};
