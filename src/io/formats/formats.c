#include "io/formats/formats.h"

#include "base/array.h"
#include "base/text.h"
#include "io/encoding.h"
#include "io/file.h"

#include <math.h>
#include <string.h>

/* In the order in which they are sought beside a recording. */
static const tp_label_format *const formats[] = {
    &tp_audacity_format, &tp_lab_format, &tp_csv_format, &tp_tsv_format, &tp_sidecar_format,
};

const tp_label_format *tp_label_format_of(const char *path) {
    const char *extension = strrchr(tp_path_name(path), '.');
    for (size_t i = 0; extension && i < TP_COUNT(formats); i++)
        if (tp_choice_index(formats[i]->extensions, extension) >= 0)
            return formats[i];
    return NULL;
}

bool tp_labels_beside(const char *recording, tp_buffer *path) {
    for (size_t i = 0; i < TP_COUNT(formats); i++) {
        tp_word extension;
        for (int n = 0; (extension = tp_choice_at(formats[i]->extensions, n)).text[0]; n++) {
            tp_buffer_truncate(path, 0);
            tp_buffer_bytes(path, recording, tp_path_stem_length(recording));
            tp_buffer_text(path, extension.text);
            if (!path->failed && tp_file_exists(path->data) && !tp_file_same(path->data, recording))
                return true;
        }
    }
    return false;
}

void tp_labels_infer_points(tp_labels *labels) {
    for (tp_tier *tier = labels->tiers; labels->count && tier < labels->tiers + labels->count; tier++) {
        tier->points = tier->count > 0;
        for (size_t i = 0; i < tier->count; i++)
            tier->points = tier->points && tp_span_length(tier->items[i].span) == 0;
    }
}

double tp_labels_end_s(const tp_labels *labels) {
    double end_s = labels->duration_s;
    for (size_t tier = 0; tier < labels->count; tier++)
        for (size_t i = 0; i < labels->tiers[tier].count; i++)
            end_s = fmax(end_s, labels->tiers[tier].items[i].span.end_s);
    return end_s;
}

static const tp_label_format *choose_format(const char *text, const char *name) {
    for (size_t i = 0; i < TP_COUNT(formats); i++)
        if (formats[i]->recognise && formats[i]->recognise(text))
            return formats[i];
    const tp_label_format *named = tp_label_format_of(name);
    return named ? named : &tp_csv_format;
}

bool tp_labels_parse(tp_buffer *bytes, const char *name, tp_read_options options, tp_labels *labels,
                     tp_error *error) {
    *labels = (tp_labels){0};
    const bool ok = tp_text_decode(bytes, options, error) &&
                    choose_format(bytes->data, name)->read(bytes->data, labels, options.notice, error) &&
                    tp_labels_settle(labels, error);
    if (!ok)
        tp_labels_free(labels);
    return ok;
}

bool tp_labels_read(const char *path, tp_read_options options, tp_labels *labels, tp_error *error) {
    *labels = (tp_labels){0};
    tp_buffer bytes;
    const bool ok = tp_file_read(path, &bytes, error) &&
                    (tp_labels_parse(&bytes, path, options, labels, error) || tp_fail_in(error, "%s", path));
    tp_buffer_free(&bytes);
    return ok;
}

bool tp_labels_write(const tp_labels *labels, const char *path, tp_error *dropped, tp_error *error) {
    const tp_label_format *format = tp_label_format_of(path);
    if (!format) {
        tp_buffer known = {0};
        for (size_t i = 0; i < TP_COUNT(formats); i++)
            tp_buffer_format(&known, " %s", tp_choice_at(formats[i]->extensions, 0).text);
        tp_error_set(error, "%s: labels are written as%s", path, tp_buffer_string(&known));
        tp_buffer_free(&known);
        return false;
    }
    tp_labels fitted;
    if (!tp_labels_fit(labels, format->limits, &fitted, dropped, error))
        return false;
    tp_buffer out = {0};
    format->write(&fitted, &out);
    const bool ok = tp_file_write(path, &out, error);
    tp_buffer_free(&out);
    tp_labels_free(&fitted);
    return ok;
}
