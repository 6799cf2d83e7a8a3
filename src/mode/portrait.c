#include "mode/portrait.h"

#include "base/array.h"
#include "base/numbers.h"
#include "dsp/statistics.h"
#include "pitch/track.h"

#include <string.h>

enum { CLASS_BINS = 72, RANGE_BINS = 90, SIDE = 48, SURFACE = SIDE * SIDE };
enum {
    OPENING = TP_PROFILE_BINS,
    ENDING = OPENING + 3 * CLASS_BINS,
    RANGE = ENDING + 2 * CLASS_BINS,
    SURFACES = RANGE + 3 * RANGE_BINS
};

const size_t tp_portrait_starts[TP_PORTRAIT_BLOCKS + 1] = {0,
                                                           OPENING,
                                                           ENDING,
                                                           RANGE,
                                                           SURFACES,
                                                           SURFACES + SURFACE,
                                                           SURFACES + 2 * SURFACE,
                                                           SURFACES + 3 * SURFACE,
                                                           SURFACES + 4 * SURFACE,
                                                           TP_PORTRAIT_SIZE};

static const double RANGE_BELOW_CENTS = 700, RANGE_CENTS = 3000;

bool tp_line_create(const tp_track *track, double least_s, tp_line *line, tp_error *error) {
    const tp_span whole = tp_track_span(track);
    const size_t most = (size_t)((whole.end_s - whole.start_s) / TP_LINE_STEP_S) + 1;
    *line = (tp_line){.cents = tp_alloc(most, sizeof(float), error)};
    if (!line->cents)
        return false;
    for (size_t i = 0; i < most; i++) {
        const double hz = tp_track_hz_at(track, whole.start_s + (double)i * TP_LINE_STEP_S);
        if (hz > 0)
            line->cents[line->count++] = (float)tp_hz_to_cents(hz);
    }
    tp_track_quantiles(track, whole, &(double){0.5}, 1, &line->median_cents);
    if (line->count && (double)line->count * TP_LINE_STEP_S >= least_s)
        return true;
    free(line->cents);
    *line = (tp_line){0};
    return tp_fail(error, "not enough to tell: under %d s of melody", (int)ceil(least_s));
}

/* Each value gives a little to its two neighbours on a circle. */
static void blur(float *values, size_t count, size_t stride) {
    const float first = values[0];
    float before = values[(count - 1) * stride];
    for (size_t i = 0; i < count; i++) {
        const float own = values[i * stride];
        values[i * stride] =
            0.56F * own + 0.22F * (before + (i + 1 < count ? values[(i + 1) * stride] : first));
        before = own;
    }
}

static void finish(float *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        values[i] = sqrtf(values[i]);
    tp_normalise(values, count);
}

/* Cents must be above -100 octaves. */
static size_t class_of(double cents, size_t bins) {
    return (size_t)((cents / TP_OCTAVE_CENTS + 100) * (double)bins + 0.5) % bins;
}

static void count_classes(const float *cents, size_t count, double tonic_cents, size_t bins, float *out) {
    for (size_t i = 0; i < count; i++)
        out[class_of(cents[i] - tonic_cents, bins)]++;
    blur(out, bins, 1);
    finish(out, bins);
}

static void count_range(const float *cents, size_t count, double tonic_cents, float *out) {
    for (size_t i = 0; i < count; i++)
        out[tp_index((cents[i] - tonic_cents + RANGE_BELOW_CENTS) / RANGE_CENTS * RANGE_BINS + 0.5,
                     RANGE_BINS - 1)]++;
    blur(out, RANGE_BINS, 1);
    finish(out, RANGE_BINS);
}

/* A time-delayed melody surface (Gulati 2016): each pitch class against the one that much later. */
static void count_pairs(const float *cents, size_t count, double tonic_cents, double delay_s, float *out) {
    const size_t delay = (size_t)lround(delay_s / TP_LINE_STEP_S);
    for (size_t i = delay; i < count; i++)
        out[class_of(cents[i - delay] - tonic_cents, SIDE) * SIDE + class_of(cents[i] - tonic_cents, SIDE)]++;
    for (size_t i = 0; i < SIDE; i++)
        blur(out + i * SIDE, SIDE, 1);
    for (size_t i = 0; i < SIDE; i++)
        blur(out + i, SIDE, SIDE);
    finish(out, SURFACE);
}

void tp_line_profile(const tp_line *line, double tonic_cents, float profile[TP_PROFILE_BINS]) {
    memset(profile, 0, TP_PROFILE_BINS * sizeof *profile);
    count_classes(line->cents, line->count, tonic_cents, TP_PROFILE_BINS, profile);
}

void tp_line_portrait(const tp_line *line, double tonic_cents, float portrait[TP_PORTRAIT_SIZE]) {
    memset(portrait, 0, TP_PORTRAIT_SIZE * sizeof *portrait);
    const float *cents = line->cents;
    const size_t n = line->count;
    /* A tonic's octave is seldom sure, so it is put where most of the melody lies in the octave above it. */
    tonic_cents += TP_OCTAVE_CENTS * floor((line->median_cents - 100 - tonic_cents) / TP_OCTAVE_CENTS);
    tp_line_profile(line, tonic_cents, portrait);
    const size_t openings[] = {n / 20, n / 7, n / 3}, endings[] = {n / 40, n / 8},
                 ranges[] = {n, n / 7, n / 3};
    static const double delays_s[] = {0.3, 0.9, 2.3};
    for (size_t i = 0; i < 3; i++) {
        count_classes(cents, openings[i], tonic_cents, CLASS_BINS, portrait + OPENING + i * CLASS_BINS);
        count_range(cents, ranges[i], tonic_cents, portrait + RANGE + i * RANGE_BINS);
        count_pairs(cents, n, tonic_cents, delays_s[i], portrait + SURFACES + i * SURFACE);
    }
    for (size_t i = 0; i < 2; i++) {
        count_classes(cents + n - endings[i], endings[i], tonic_cents, CLASS_BINS,
                      portrait + ENDING + i * CLASS_BINS);
        count_pairs(cents + i * (n - n / 3), n / 3, tonic_cents, 0.58,
                    portrait + SURFACES + (3 + i) * SURFACE);
    }
}
