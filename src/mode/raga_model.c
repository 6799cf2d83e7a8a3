#include "mode/raga_model.h"

#include "base/numbers.h"
#include "io/model.h"

#include <string.h>

/* Against 1 for any swara of the raga. */
static const float SA_WEIGHT = 1.5F, VADI_WEIGHT = 1, SAMVADI_WEIGHT = 0.5F, PA_WEIGHT = 0.5F,
                   ONE_WAY_WEIGHT = 0.7F, FOREIGN_WEIGHT = 0.1F;
static const float DESCRIBED_SHARE =
    0.5F; /* of what follows a swara; the rest is any swara, the nearer the likelier */
static const float LEAP_SEMITONES = 2.5F;
/* How much the description counts for: in steps from each state, and in recordings. */
static const float PRIOR_STEPS = 8, PRIOR_RECORDINGS = 1;
static const double LONG_NOTE_S = 1.5;

static size_t state_of(int swara) {
    const size_t class = tp_swara_class(swara);
    return class + (swara < 0 ? 0 : swara < TP_SWARAS ? TP_SWARAS : 2 * TP_SWARAS);
}

static size_t cell_of(const tp_singing *singing, size_t i) {
    const size_t from = tp_singing_joins(singing, i) ? state_of(singing->items[i - 1].swara) : TP_RAGA_STATES;
    return from * TP_RAGA_STATES + state_of(singing->items[i].swara);
}

static void to_shares(float *values, size_t count, float total) {
    float sum = 1e-12F;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    for (size_t i = 0; i < count; i++)
        values[i] *= total / sum;
}

void tp_singing_dwelling(const tp_singing *singing, float shares[TP_SWARAS]) {
    memset(shares, 0, TP_SWARAS * sizeof *shares);
    for (size_t i = 0; i < singing->count; i++)
        shares[tp_swara_class(singing->items[i].swara)] +=
            (float)log1p(singing->items[i].held_s / LONG_NOTE_S);
    to_shares(shares, TP_SWARAS, 1);
}

static void count_singing(const tp_singing *singing, float *chain, float *dwelling) {
    float shares[TP_SWARAS];
    tp_singing_dwelling(singing, shares);
    for (size_t i = 0; i < singing->count; i++)
        chain[cell_of(singing, i)]++;
    for (size_t k = 0; dwelling && k < TP_SWARAS; k++)
        dwelling[k] += shares[k];
}

bool tp_raga_count_track(const tp_track *track, double sa_hz, float *counts, tp_error *error) {
    bool ok = true;
    for (int method = TP_NOTES_STEADY; ok && method <= TP_NOTES_HILL_PEAK; method++) {
        tp_singing singing;
        ok = tp_singing_find(track, sa_hz, (tp_note_method)method, &singing, error) &&
             (singing.count || method != TP_NOTES_STEADY || tp_fail(error, "it has no notes"));
        count_singing(&singing, method ? counts + TP_COUNTS_TANSEN : counts,
                      method ? NULL : counts + TP_COUNTS_DWELLING);
        free(singing.items);
    }
    return ok;
}

bool tp_raga_count_text(const tp_swara_list *swaras, float *counts, tp_error *error) {
    tp_singing singing = {0};
    if (!TP_RESERVE(singing, swaras->count + 1))
        return tp_fail_memory(error);
    for (size_t i = 0; i < swaras->count; i++) /* two seconds each, so that a phrase's end leaves a breath */
        if (swaras->items[i] != TP_PHRASE_END)
            singing.items[singing.count++] =
                (tp_sung){swaras->items[i], {2.0 * (double)i, 2.0 * (double)i + 2}, 2};
    count_singing(&singing, counts, counts + TP_COUNTS_DWELLING);
    count_singing(&singing, counts + TP_COUNTS_TANSEN, NULL);
    free(singing.items);
    return true;
}

void tp_raga_training_write(tp_frames *examples, tp_word *names, tp_buffer *out) {
    size_t kept = 0;
    for (size_t i = 0; i < examples->count; i++) {
        size_t place = 0;
        while (place < kept && strcmp(names[place].text, names[i].text) != 0)
            place++;
        for (size_t k = 0; k < TP_RAGA_COUNTS; k++)
            tp_frame(examples, place)[k] =
                tp_frame(examples, i)[k] + (place < kept ? tp_frame(examples, place)[k] : 0);
        if (place == kept)
            names[kept++] = names[i];
    }
    examples->count = kept;
    tp_model_begin(out, "raga");
    tp_model_put_names(out, names, kept);
    tp_model_put_matrix(out, examples, 4);
    tp_model_end(out);
}

bool tp_raga_training_parse(const char *data, size_t size, tp_raga_training *training, tp_error *error) {
    tp_bytes body;
    if (!tp_model_open(data, size, "raga", &body, error) ||
        !tp_model_take_names(&body, &training->names, &training->count, error) ||
        !tp_model_take_matrix(&body, training->count, TP_RAGA_COUNTS, &training->counts, error))
        return false;
    for (size_t i = 0; i < training->count * TP_RAGA_COUNTS; i++)
        if (training->counts.values[i] < 0)
            return tp_fail(error, TP_MODEL_DAMAGED);
    return true;
}

static void expect_dwelling(const tp_raga *raga, float *shares) {
    const unsigned up = tp_phrases_classes(&raga->aroha), down = tp_phrases_classes(&raga->avaroha),
                   pakad = tp_phrases_classes(&raga->pakad);
    for (size_t k = 0; k < TP_SWARAS; k++) {
        const unsigned bit = 1U << k;
        shares[k] = !up || up & down & bit ? 1 : (up | down | pakad) & bit ? ONE_WAY_WEIGHT : FOREIGN_WEIGHT;
        shares[k] += (k == 0                 ? SA_WEIGHT
                      : k == 7 && (up & bit) ? PA_WEIGHT
                                             : 0) +
                     (tp_phrases_classes(&raga->vadi) & bit ? VADI_WEIGHT : 0) +
                     (tp_phrases_classes(&raga->samvadi) & bit ? SAMVADI_WEIGHT : 0);
    }
    to_shares(shares, TP_SWARAS, 1);
}

/* A step that is described in one octave is allowed in all three. */
static void count_described(const tp_phrases *phrases, float *chain) {
    for (size_t i = 1; i < phrases->count; i++) {
        if (phrases->items[i] == TP_PHRASE_END || phrases->items[i - 1] == TP_PHRASE_END)
            continue;
        for (long from = (long)tp_swara_class(phrases->items[i - 1]); from < TP_RAGA_STATES;
             from += TP_SWARAS) {
            const long to = from + phrases->items[i] - phrases->items[i - 1];
            if (to >= 0 && to < TP_RAGA_STATES)
                chain[from * TP_RAGA_STATES + to]++;
        }
    }
}

void tp_raga_model_make(const tp_raga *raga, const float *counts, bool for_tansen, tp_raga_model *model) {
    *model = (tp_raga_model){.raga = *raga, .trained = counts != NULL};
    expect_dwelling(raga, model->dwelling);
    for (size_t k = 0; counts && k < TP_SWARAS; k++)
        model->dwelling[k] = (raga->aroha.count ? PRIOR_RECORDINGS : FOREIGN_WEIGHT) * model->dwelling[k] +
                             counts[TP_COUNTS_DWELLING + k];
    to_shares(model->dwelling, TP_SWARAS, 1);
    count_described(&raga->aroha, model->chain);
    count_described(&raga->avaroha, model->chain);
    count_described(&raga->pakad, model->chain);
    for (size_t from = 0; from <= TP_RAGA_STATES; from++) {
        float *row = model->chain + from * TP_RAGA_STATES, any[TP_RAGA_STATES];
        for (size_t to = 0; to < TP_RAGA_STATES; to++) {
            const float leap = from < TP_RAGA_STATES ? fabsf((float)to - (float)from) : 0;
            any[to] = powf(model->dwelling[to % TP_SWARAS], 0.7F) * (expf(-leap / LEAP_SEMITONES) + 0.005F) *
                      (to == from ? 0.01F : 1);
        }
        to_shares(any, TP_RAGA_STATES, 1 - DESCRIBED_SHARE);
        to_shares(row, TP_RAGA_STATES, DESCRIBED_SHARE);
        for (size_t to = 0; to < TP_RAGA_STATES; to++)
            row[to] += any[to];
        to_shares(row, TP_RAGA_STATES, PRIOR_STEPS);
        for (size_t to = 0; counts && to < TP_RAGA_STATES; to++)
            row[to] += counts[(for_tansen ? TP_COUNTS_TANSEN : 0) + from * TP_RAGA_STATES + to];
        to_shares(row, TP_RAGA_STATES, 1);
        for (size_t to = 0; to < TP_RAGA_STATES; to++)
            row[to] = logf(row[to] + 1e-9F);
    }
}

double tp_raga_likelihood(const tp_raga_model *model, const tp_singing *singing) {
    double sum = 0;
    for (size_t i = 0; i < singing->count; i++)
        sum += model->chain[cell_of(singing, i)];
    return sum;
}
