/* The studies of each mode and melody by itself (6.2, 6.3 and 6.6). */
#include "base/numbers.h"
#include "dsp/statistics.h"
#include "mode/corpus.h"

#include <string.h>

static void put_names(tp_table *table, const tp_word *tradition, const char *mode) {
    tp_table_text(table, tradition->text);
    tp_table_text(table, mode);
}

static bool averages(const tp_inquiry *q, tp_error *error) {
    const tp_density *grid = &q->corpus->specimens.items[0].pattern.histogram;
    *q->chart = (tp_chart){.kind = TP_CHART_CURVES,
                           .title = "Average histogram of each mode",
                           .unit = "cents",
                           .rows.step_s = grid->step};
    if (!tp_chart_create(q->corpus->modes.count, grid->count, q->chart, error))
        return false;
    for (size_t i = 0; i < q->corpus->modes.count; i++) {
        const tp_mode_group *mode = &q->corpus->modes.items[i];
        q->chart->names[i] = mode->name;
        q->chart->guides[i] = tp_mode_against(&mode->theory, &mode->average.peaks).theory;
        for (size_t bin = 0; bin < grid->count; bin++) {
            put_names(q->table, &mode->tradition, mode->name.text);
            tp_table_number(q->table, (double)bin * grid->step, 2);
            tp_table_number(q->table, tp_frame(&q->chart->rows, i)[bin] = mode->average.histogram.values[bin],
                            8);
        }
    }
    return true;
}

const tp_corpus_study tp_study_averages = {"tradition,mode,cents,share", averages};

/* For each degree, over a tradition's described modes: the size of the deviation, or the peak's height. */
static void gather_degrees(const tp_corpus *corpus, const tp_word *tradition, bool heights,
                           tp_sample *degrees) {
    for (size_t i = 0; i < corpus->modes.count; i++) {
        const tp_mode_group *mode = &corpus->modes.items[i];
        const tp_practice practice = tp_mode_against(&mode->theory, &mode->average.peaks);
        for (size_t k = 0; tp_same_name(&mode->tradition, tradition) && k < practice.theory.count; k++)
            if (practice.peak_of[k] >= 0)
                tp_sample_add(&degrees[k], heights ? mode->average.peaks.items[practice.peak_of[k]].height
                                                   : fabs(practice.deviations[k]));
    }
}

static bool theory(const tp_inquiry *q, tp_error *error) {
    *q->chart = (tp_chart){.kind = TP_CHART_BARS,
                           .title = "Cents from theory to practice",
                           .unit = "degree",
                           .rows = {.start_s = 1, .step_s = 1}};
    if (!tp_chart_create(q->corpus->modes.count, 8, q->chart, error))
        return false;
    tp_sample overall[TP_MODE_DEGREES];
    for (size_t i = 0; i < q->corpus->modes.count; i++) {
        const tp_mode_group *mode = &q->corpus->modes.items[i];
        const tp_practice practice = tp_mode_against(&mode->theory, &mode->average.peaks);
        if (!i || !tp_same_name(&mode->tradition, &mode[-1].tradition)) {
            memset(overall, 0, sizeof overall);
            gather_degrees(q->corpus, &mode->tradition, false, overall);
        }
        q->chart->names[i] = mode->name;
        for (size_t k = 0; k < q->chart->rows.width; k++)
            tp_frame(&q->chart->rows, i)[k] = (float)practice.deviations[k];
        for (size_t k = 0; k < practice.theory.count; k++) {
            put_names(q->table, &mode->tradition, mode->name.text);
            tp_table_count(q->table, mode->count);
            tp_table_count(q->table, k + 1);
            const double values[] = {practice.theory.cents[k],
                                     practice.theory.cents[k] + practice.deviations[k],
                                     practice.deviations[k],
                                     practice.d,
                                     tp_sample_mean(overall[k]),
                                     practice.e,
                                     practice.c};
            for (size_t n = 0; n < TP_COUNT(values); n++)
                tp_table_number(q->table, values[n], 1);
        }
    }
    return true;
}

const tp_corpus_study tp_study_theory = {"tradition,mode,recordings,degree,theory,practice,deviation,D,T,E,C",
                                         theory};

/* Recordings of unknown mode take their degrees from the described mode whose average they are nearest. */
static void gather_unknown(const tp_corpus *corpus, const tp_specimen *specimen, tp_sample *degrees) {
    const tp_mode_group *nearest = NULL;
    size_t nearest_shift = 0;
    double least = INFINITY;
    for (const tp_mode_group *mode = corpus->modes.items;
         mode && mode < corpus->modes.items + corpus->modes.count; mode++) {
        const size_t shift = tp_pattern_best_shift(&specimen->pattern, &mode->average);
        const double distance =
            tp_pattern_distance(&specimen->pattern, shift, &mode->average, TP_BY_CORRELATION);
        if (mode->described && distance < least) {
            least = distance;
            nearest = mode;
            nearest_shift = shift;
        }
    }
    if (!nearest)
        return;
    tp_peak_set peaks = specimen->pattern.peaks;
    for (size_t i = 0; i < peaks.count; i++)
        peaks.items[i].position -= (double)nearest_shift * specimen->pattern.histogram.step;
    const tp_practice practice = tp_mode_against(&nearest->theory, &peaks);
    for (size_t k = 0; k < practice.theory.count; k++)
        if (practice.peak_of[k] >= 0)
            tp_sample_add(&degrees[k], peaks.items[practice.peak_of[k]].height);
}

static bool prominence(const tp_inquiry *q, tp_error *error) {
    *q->chart = (tp_chart){.kind = TP_CHART_BARS,
                           .title = "Height of each degree's peak, over the mean",
                           .unit = "degree",
                           .rows = {.start_s = 1, .step_s = 1}};
    if (!tp_chart_create(q->corpus->traditions.count, 7, q->chart, error))
        return false;
    for (size_t i = 0; i < q->corpus->traditions.count; i++) {
        const tp_word *tradition = &q->corpus->traditions.items[i];
        tp_sample degrees[TP_MODE_DEGREES] = {{0}};
        gather_degrees(q->corpus, tradition, true, degrees);
        const bool described = degrees[0].count > 0;
        for (size_t k = 0; !described && k < q->corpus->specimens.count; k++)
            if (tp_same_name(&q->corpus->specimens.items[k].tradition, tradition))
                gather_unknown(q->corpus, &q->corpus->specimens.items[k], degrees);
        q->chart->names[i] = *tradition;
        for (size_t k = 0; k < q->chart->rows.width; k++) {
            tp_table_text(q->table, tradition->text);
            tp_table_count(q->table, k + 1);
            tp_table_number(q->table, tp_frame(&q->chart->rows, i)[k] = (float)tp_sample_mean(degrees[k]), 3);
            tp_table_count(q->table, (size_t)degrees[k].count);
        }
    }
    return true;
}

const tp_corpus_study tp_study_prominence = {"tradition,degree,prominence,peaks", prominence};

static bool melody(const tp_inquiry *q, tp_error *error) {
    *q->chart = (tp_chart){.kind = TP_CHART_BARS,
                           .title = "Per cent of the steps from note to note",
                           .unit = "semitones",
                           .rows = {.start_s = 1, .step_s = 1}};
    if (!tp_chart_create(q->corpus->traditions.count, TP_STEP_SIZES - 1, q->chart, error))
        return false;
    const tp_specimen *s = q->corpus->specimens.items, *end = s + q->corpus->specimens.count;
    for (size_t i = 0; i < q->corpus->traditions.count; i++) {
        float *row = tp_frame(&q->chart->rows, i), count = 0;
        for (q->chart->names[i] = s->tradition; s < end && tp_same_name(&s->tradition, &q->chart->names[i]);
             s++) {
            tp_table_text(q->table, s->file);
            put_names(q->table, &s->tradition, s->mode.text);
            const double values[] = {s->tonic_hz,          s->low_cents,
                                     s->high_cents,        s->high_cents - s->low_cents,
                                     s->first_cents,       s->last_cents,
                                     s->median_step_cents, 100.0 * s->steps[1],
                                     100.0 * s->steps[2],  100.0 * (s->steps[3] + s->steps[4])};
            for (size_t n = 0; n < TP_COUNT(values); n++)
                tp_table_number(q->table, values[n], 1);
            count++;
            for (size_t k = 0; k < q->chart->rows.width; k++)
                row[k] += (100 * s->steps[k + 1] - row[k]) / count;
        }
    }
    return true;
}

const tp_corpus_study tp_study_melody = {"file,tradition,mode,tonic_hz,low,high,range,first_note,last_note,"
                                         "median_step,semitones_percent,tones_percent,thirds_percent",
                                         melody};
