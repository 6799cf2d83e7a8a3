#include "document/edits.h"

#include <math.h>

/* Finer than any sample, and short in the sidecar. */
static double tidy_time(double time_s) {
    return round(time_s * 1e6) / 1e6;
}

const tp_tier *document_tier(const document *doc, size_t tier) {
    static const tp_tier unmade = {.name = TP_DEFAULT_TIER};
    return tier < doc->work.labels.count ? &doc->work.labels.tiers[tier] : &unmade;
}

static bool begin_on_tier(document *doc, tp_error *error) {
    if (!document_begin(doc, error))
        return false;
    return doc->work.labels.count || tp_labels_add_tier(&doc->work.labels, TP_DEFAULT_TIER, false, error) ||
           document_end(doc, false, "", error);
}

bool edit_add(document *doc, size_t tier, tp_span span, const char *text, tp_error *error) {
    const tp_span tidy = {tidy_time(span.start_s), tidy_time(span.end_s)};
    return begin_on_tier(doc, error) &&
           document_end(doc, tp_labels_add(&doc->work.labels, tier, tidy, text, error), "add", error);
}

static bool set_text(tp_labels *labels, tp_label *label, const char *text, tp_error *error) {
    const char *kept = tp_labels_keep(labels, text, error);
    label->text = kept ? kept : label->text;
    return kept != NULL;
}

bool edit_rename(document *doc, size_t tier, size_t label, const char *text, tp_error *error) {
    tp_labels *labels = &doc->work.labels;
    return document_begin(doc, error) &&
           document_end(doc, set_text(labels, &labels->tiers[tier].items[label], text, error), "name", error);
}

bool edit_remove(document *doc, size_t tier, tp_range labels, tp_error *error) {
    if (!document_begin(doc, error))
        return false;
    tp_tier_remove(&doc->work.labels.tiers[tier], labels.first, labels.end - labels.first);
    return document_end(doc, true, "delete", error);
}

static bool mark(document *doc, size_t index, double time_s, tp_error *error) {
    tp_tier *tier = &doc->work.labels.tiers[index];
    const size_t holder = tp_tier_at(tier, time_s), next = tp_tier_started(tier, time_s);
    if (holder != TP_NONE && tier->items[holder].span.start_s == time_s)
        return tp_fail(error, "there is a boundary here already");
    tp_span added = {time_s, time_s};
    if (holder != TP_NONE && !tier->points) {
        added.end_s = tier->items[holder].span.end_s;
        tier->items[holder].span.end_s = time_s;
    } else if (!tier->points) {
        added.end_s = next < tier->count ? tier->items[next].span.start_s
                                         : tidy_time(recording_duration_s(doc->recording));
        if (added.end_s <= time_s)
            return tp_fail(error, "this is the end of the recording");
    }
    return tp_labels_add(&doc->work.labels, index, added, "", error);
}

bool edit_mark(document *doc, size_t tier, double time_s, tp_error *error) {
    return begin_on_tier(doc, error) &&
           document_end(doc, mark(doc, tier, tidy_time(time_s), error), "mark", error);
}
