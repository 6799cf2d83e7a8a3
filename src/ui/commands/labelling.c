#include "ui/command.h"
#include "ui/units.h"

static bool add(app *a, char *rest, tp_error *error) {
    tab *t = app_tab(a);
    tp_span span;
    if (!take_time(&rest, &span.start_s, error) || !take_time(&rest, &span.end_s, error))
        return false;
    const tp_audio *audio = t->doc->recording->audio;
    if (span.start_s < 0 || (span.start_s > tab_duration_s(t) && (!audio || tp_audio_complete(audio))))
        return tp_fail(error, "that is outside the recording, which lasts %s",
                       format_time(tab_duration_s(t), 2).text);
    return edit_add(t->doc, t->tier, span, tp_trim(rest), error);
}

static bool mark(app *a, char *rest, tp_error *error) {
    tab *t = app_tab(a);
    double time_s = t->cursor_s;
    if (*rest && !take_time(&rest, &time_s, error))
        return false;
    if (t->segment_chosen)
        tab_deselect(t);
    return edit_mark(t->doc, t->tier, tp_clamp(time_s, 0, tab_duration_s(t)), error);
}

/* Renames the label that has exactly this span, or else adds one. */
static bool name_span(app *a, tp_span span, const char *text, tp_error *error) {
    tab *t = app_tab(a);
    const size_t label = tab_label_at(t, span);
    if (label != TP_NONE)
        return edit_rename(t->doc, t->tier, label, text, error);
    if (!edit_add(t->doc, t->tier, span, text, error))
        return false;
    if (t->selection.start_s == span.start_s)
        tab_deselect(t);
    return true;
}

static bool accept_name(app *a, char *text, tp_error *error) {
    return name_span(a, a->naming, text, error);
}

static bool name(app *a, char *rest, tp_error *error) {
    static const prompt_type type = {"name: ", accept_name, complete_name, NULL};
    const tab *t = app_tab(a);
    if (t->doc->read_only.message[0])
        return tp_fail(error, "read-only: %s", t->doc->read_only.message);
    if (!tab_target(t, &a->naming)) {
        if (!tab_tier(t)->points)
            return tp_fail(error, "nothing to name here; select with [ and ], or mark boundaries with m");
        a->naming = (tp_span){t->cursor_s, t->cursor_s};
    }
    if (*rest)
        return name_span(a, a->naming, rest, error);
    const size_t label = tab_label_at(t, a->naming);
    prompt_open(a, &type, label != TP_NONE ? tab_tier(t)->items[label].text : "", true);
    return true;
}

static bool remove_labels(app *a, char *rest, tp_error *error) {
    (void)rest;
    tab *t = app_tab(a);
    const tp_tier *tier = tab_tier(t);
    tp_range labels = {tab_segment(t), tab_segment(t) + 1};
    if (tab_has_selection(t) && !t->segment_chosen) {
        labels.first = labels.end = tp_tier_started(tier, t->selection.start_s - 1e-6);
        while (labels.end < tier->count && tier->items[labels.end].span.end_s <= t->selection.end_s + 1e-6)
            labels.end++;
        if (labels.end == labels.first)
            labels = (tp_range){tab_segment(t), tab_segment(t) + 1};
    }
    if (labels.first == TP_NONE)
        return tp_fail(error, "there is no label here");
    const char *text = tier->items[labels.first].text;
    if (!edit_remove(t->doc, t->tier, labels, error))
        return false;
    if (labels.end - labels.first > 1)
        app_say(a, "deleted %zu labels; u undoes", labels.end - labels.first);
    else
        app_say(a, "deleted %s; u undoes", *text ? text : "a segment");
    tab_deselect(t);
    app_show_view(a, a->view);
    return true;
}

static bool step(app *a, bool forward, tp_error *error) {
    tab *t = app_tab(a);
    history_change change;
    if (!document_step(t->doc, forward, &change, error))
        return false;
    t->tier =
        tp_min_size(change.tier != TP_NONE ? change.tier : t->tier, tp_less(t->doc->work.labels.count, 1));
    if (t->segment_chosen && tab_label_at(t, t->selection) == TP_NONE)
        tab_deselect(t);
    if (!a->transport.playing && (change.time_s < tab_view(t).start_s || change.time_s > tab_view(t).end_s))
        tab_move_cursor(t, change.time_s);
    app_say(a, "%s %s", forward ? "redid" : "undid", change.what);
    return true;
}

static bool undo(app *a, char *rest, tp_error *error) {
    (void)rest;
    return step(a, false, error);
}

static bool redo(app *a, char *rest, tp_error *error) {
    (void)rest;
    return step(a, true, error);
}

static const command commands[] = {
    {"mark", "[TIME]", "Put a boundary at the playhead", mark},
    {"name", "[TEXT]", "Name the selection or the segment", name},
    {"add", "START END [TEXT]", "Add a label", add},
    {"delete", "", "Delete the segment, or those within the selection", remove_labels},
    {"undo", "", "Undo the last edit", undo},
    {"redo", "", "Redo what was undone", redo},
    {0},
};

const command_group labelling_commands = {"Labelling", commands};
