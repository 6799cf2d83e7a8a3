/* WebVTT and SubRip: blocks apart by blank lines, each an optional name, a line of times, and text. */
#include "base/array.h"
#include "base/parse.h"
#include "base/text.h"
#include "io/formats/formats.h"

#include <math.h>
#include <string.h>

static const char *const ENTITIES[][2] = {{"&amp;", "&"},       {"&lt;", "<"},    {"&gt;", ">"},
                                          {"&nbsp;", "\u00A0"}, {"&quot;", "\""}, {"&lrm;", "\u200E"},
                                          {"&rlm;", "\u200F"},  {"&apos;", "'"}};

static bool parse_times(const char *line, tp_span *span) {
    const char *arrow = strstr(line, "-->");
    if (!arrow)
        return false;
    const char *end = tp_skip_space(arrow + 3);
    char first[64], second[64];
    snprintf(first, sizeof first, "%.*s", (int)(arrow - line), line);
    snprintf(second, sizeof second, "%.*s", (int)strcspn(end, " \t"), end); /* settings may follow */
    return strchr(first, ':') && tp_parse_time(first, &span->start_s) && tp_parse_time(second, &span->end_s);
}

static void append_without_markup(tp_buffer *text, const char *at) {
    while (*at) {
        size_t entity = 0;
        while (entity < TP_COUNT(ENTITIES) && !(*at == '&' && tp_starts_with(at, ENTITIES[entity][0])))
            entity++;
        const size_t tag = *at == '<' && at[1] != ' ' ? strcspn(at + 1, "<>") : 0;
        if (entity < TP_COUNT(ENTITIES)) {
            tp_buffer_text(text, ENTITIES[entity][1]);
            at += strlen(ENTITIES[entity][0]);
        } else if (tag && at[tag + 1] == '>') {
            at += tag + 2;
        } else {
            tp_buffer_char(text, *at++);
        }
    }
}

typedef struct {
    tp_labels *labels;
    bool web;
    size_t cue_line; /* of the open cue's times; 0 if there is none */
    tp_span span;
    tp_buffer text;
    size_t strays, stray_line; /* lines of this block before any times */
    bool in_comment;
} reading;

static bool close_block(reading *r, tp_error *error) {
    bool ok = !r->cue_line ||
              (tp_buffer_ok(&r->text, error) &&
               tp_labels_append(r->labels, 0, r->span, tp_trim(r->text.data), error)) ||
              tp_fail_in(error, "line %zu", r->cue_line);
    if (ok && !r->cue_line && r->strays)
        ok = tp_fail(error, "line %zu: expected times such as 00:00:01%c000 --> 00:00:02%c500", r->stray_line,
                     r->web ? '.' : ',', r->web ? '.' : ',');
    r->cue_line = r->strays = 0;
    r->in_comment = false;
    tp_buffer_truncate(&r->text, 0);
    tp_buffer_text(&r->text, "");
    return ok;
}

/* Where the blank line between cues is missing, the next cue's number has been read as text. */
static void drop_trailing_number(tp_buffer *text) {
    size_t end = text->size;
    while (end && strchr("0123456789", text->data[end - 1]))
        end--;
    if (end && end < text->size && text->data[end - 1] == '\n')
        tp_buffer_truncate(text, end);
}

static bool read_line(reading *r, const char *line, size_t number, tp_error *error) {
    tp_span span;
    if (tp_is_blank(line))
        return close_block(r, error);
    if (parse_times(line, &span)) {
        drop_trailing_number(&r->text);
        if (r->cue_line && !close_block(r, error))
            return false;
        r->cue_line = number;
        r->span = span;
    } else if (r->cue_line) {
        tp_buffer_char(&r->text, '\n');
        if (r->web)
            append_without_markup(&r->text, line);
        else
            tp_buffer_text(&r->text, line);
    } else if (!r->in_comment) {
        line = tp_skip_space(line);
        r->in_comment = r->web && !r->strays &&
                        (tp_starts_with(line, "WEBVTT") || tp_starts_with(line, "NOTE") ||
                         tp_starts_with(line, "STYLE") || tp_starts_with(line, "REGION"));
        r->strays += !r->in_comment;
        r->stray_line = r->strays <= 2 ? number : r->stray_line;
    }
    return true;
}

static bool recognise_web(const char *text) {
    return tp_starts_with(tp_skip_space(text), "WEBVTT");
}

static bool read_cues(char *text, tp_labels *labels, tp_error *notice, tp_error *error) {
    (void)notice;
    reading r = {.labels = labels, .web = recognise_web(text)};
    bool ok = tp_labels_add_tier(labels, TP_DEFAULT_TIER, false, error) && close_block(&r, error);
    size_t number = 1;
    for (const char *line; ok && (line = tp_next_line(&text)); number++)
        ok = read_line(&r, line, number, error);
    ok = ok && close_block(&r, error);
    tp_buffer_free(&r.text);
    return ok;
}

static void write_cues(const tp_tier *tier, bool web, tp_buffer *out) {
    for (size_t i = 0; i < tier->count; i++) {
        tp_buffer_format(out, "%zu\n", i + 1);
        for (int side = 0; side < 2; side++) {
            const long ms = lround(1000 * (side ? tier->items[i].span.end_s : tier->items[i].span.start_s));
            tp_buffer_format(out, "%02ld:%02ld:%02ld%c%03ld%s", ms / 3600000, ms / 60000 % 60, ms / 1000 % 60,
                             web ? '.' : ',', ms % 1000, side ? "\n" : " --> ");
        }
        for (const char *at = tier->items[i].text; *at; at++) {
            if (web && strchr("&<>", *at))
                tp_buffer_text(out, *at == '&' ? "&amp;" : *at == '<' ? "&lt;" : "&gt;");
            else
                tp_buffer_char(out, *at);
        }
        tp_buffer_text(out, *tier->items[i].text ? "\n\n" : "\n");
    }
}

static void write_web(const tp_labels *labels, tp_buffer *out) {
    tp_buffer_text(out, "WEBVTT\n\n");
    write_cues(&labels->tiers[0], true, out);
}

static void write_subrip(const tp_labels *labels, tp_buffer *out) {
    write_cues(&labels->tiers[0], false, out);
}

enum { LIMITS = TP_ONE_TIER | TP_NO_BLANK_LINES | TP_NO_POINTS | TP_MILLISECONDS };

const tp_label_format tp_vtt_format = {"vtt", ".vtt", LIMITS, recognise_web, read_cues, write_web};
const tp_label_format tp_srt_format = {"srt", ".srt", LIMITS, NULL, read_cues, write_subrip};
