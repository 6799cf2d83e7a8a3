/* The studies of what is like what (5.8, 6.4 and 6.7). */
#include "base/numbers.h"
#include "mode/corpus.h"

static bool similarity(const tp_inquiry *q, tp_error *error) {
    const tp_specimen *all = q->corpus->specimens.items;
    const size_t count = q->corpus->specimens.count;
    *q->chart = (tp_chart){
        .kind = TP_CHART_MATRIX, .title = "Recording against recording; bright is alike", .unit = ""};
    if (!tp_chart_create(count, count, q->chart, error))
        return false;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < i; k++)
            tp_frame(&q->chart->rows, i)[k] = tp_frame(&q->chart->rows, k)[i] =
                (float)tp_pattern_distance(&all[i].pattern, 0, &all[k].pattern, q->measure);
    for (size_t i = 0; i < count; i++)
        tp_table_column(q->table, all[i].file);
    for (size_t i = 0; i < count; i++) {
        q->chart->names[i] = *all[i].mode.text ? all[i].mode : all[i].tradition;
        tp_table_text(q->table, all[i].file);
        tp_table_text(q->table, all[i].mode.text);
        for (size_t k = 0; k < count; k++)
            tp_table_number(q->table, tp_frame(&q->chart->rows, i)[k], 4);
    }
    return true;
}

const tp_corpus_study tp_study_similarity = {"file,mode", similarity};

static void put_nearest(const tp_inquiry *q, size_t index, const tp_word *tradition) {
    const tp_mode_group *modes = q->corpus->modes.items;
    const float *distances = tp_frame(&q->chart->rows, index);
    size_t nearest = index;
    for (size_t k = 0; k < q->corpus->modes.count; k++)
        if (k != index && tp_same_name(&modes[k].tradition, tradition) &&
            (nearest == index || distances[k] < distances[nearest]))
            nearest = k;
    if (nearest == index)
        return;
    const tp_word *const cells[] = {&modes[index].tradition, &modes[index].name, tradition,
                                    &modes[nearest].name};
    for (size_t k = 0; k < TP_COUNT(cells); k++)
        tp_table_text(q->table, cells[k]->text);
    tp_table_number(q->table, distances[nearest], 4);
}

static bool nearest(const tp_inquiry *q, tp_error *error) {
    const tp_mode_group *modes = q->corpus->modes.items;
    const size_t count = q->corpus->modes.count;
    *q->chart =
        (tp_chart){.kind = TP_CHART_MATRIX, .title = "Mode against mode; bright is alike", .unit = ""};
    if (!tp_chart_create(count, count, q->chart, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        q->chart->names[i] = modes[i].name;
        for (size_t k = 0; k < count; k++)
            tp_frame(&q->chart->rows, i)[k] =
                (float)tp_pattern_distance(&modes[i].average, 0, &modes[k].average, q->measure);
        for (size_t k = 0; k < q->corpus->traditions.count; k++)
            put_nearest(q, i, &q->corpus->traditions.items[k]);
    }
    return true;
}

const tp_corpus_study tp_study_nearest = {"tradition,mode,other_tradition,nearest_mode,distance", nearest};

typedef struct {
    const tp_specimen *nearest; /* NULL if no recording has a mode */
    size_t shift;
    double distance;
} attribution;

/* Against single recordings, as the paper has it, since averages lose the detail. */
static attribution attribute(const tp_inquiry *q, const tp_specimen *unknown) {
    attribution best = {NULL, 0, INFINITY};
    for (size_t i = 0; i < q->corpus->specimens.count; i++) {
        const tp_specimen *known = &q->corpus->specimens.items[i];
        if (!*known->mode.text)
            continue;
        const size_t shift = tp_pattern_best_shift(&unknown->pattern, &known->pattern);
        const double distance = tp_pattern_distance(&unknown->pattern, shift, &known->pattern, q->measure);
        if (distance < best.distance)
            best = (attribution){known, shift, distance};
    }
    return best;
}

static void put_attribution(tp_table *table, const tp_specimen *s, attribution found) {
    const char *const cells[] = {s->file, found.nearest->tradition.text, found.nearest->mode.text,
                                 found.nearest->file};
    for (size_t k = 0; k < TP_COUNT(cells); k++)
        tp_table_text(table, cells[k]);
    const double shift_cents =
        tp_wrap_signed((double)found.shift * s->pattern.histogram.step, TP_OCTAVE_CENTS);
    tp_table_number(table, s->tonic_hz * exp2(shift_cents / TP_OCTAVE_CENTS), 1);
    tp_table_number(table, found.distance, 4);
}

/* Charts the per cent that go to each tradition, or else to each mode with a row of the table for each file.
 */
static bool attribute_all(const tp_inquiry *q, bool by_tradition, tp_error *error) {
    const tp_corpus *corpus = q->corpus;
    const size_t rows = by_tradition ? corpus->traditions.count : corpus->modes.count;
    *q->chart = (tp_chart){.kind = TP_CHART_BARS,
                           .title = "Per cent of the recordings of unknown mode that are nearest each",
                           .unit = ""};
    if (!tp_chart_create(rows, 1, q->chart, error))
        return false;
    for (size_t i = 0; i < rows; i++)
        q->chart->names[i] = by_tradition ? corpus->traditions.items[i] : corpus->modes.items[i].name;
    float *counts = q->chart->rows.values, total = 0;
    for (const tp_specimen *s = corpus->specimens.items;
         s < corpus->specimens.items + corpus->specimens.count; s++) {
        const attribution found = *s->mode.text ? (attribution){0} : attribute(q, s);
        if (!found.nearest)
            continue;
        total++;
        for (size_t i = 0; i < rows; i++)
            counts[i] += (float)tp_same_name(&q->chart->names[i],
                                             by_tradition ? &found.nearest->tradition : &found.nearest->mode);
        if (!by_tradition)
            put_attribution(q->table, s, found);
    }
    if (total == 0)
        return tp_fail(error, "this study needs some recordings with a mode, and some without");
    for (size_t i = 0; i < rows; i++) {
        if (by_tradition) {
            tp_table_text(q->table, q->chart->names[i].text);
            tp_table_number(q->table, counts[i], 0);
            tp_table_number(q->table, counts[i] / total, 4);
        }
        counts[i] *= 100 / total;
    }
    return true;
}

static bool unknown(const tp_inquiry *q, tp_error *error) {
    return attribute_all(q, false, error);
}

static bool shares(const tp_inquiry *q, tp_error *error) {
    return attribute_all(q, true, error);
}

const tp_corpus_study tp_study_unknown = {"file,tradition,mode,nearest_file,tonic_hz,distance", unknown};
const tp_corpus_study tp_study_shares = {"tradition,recordings,share", shares};
