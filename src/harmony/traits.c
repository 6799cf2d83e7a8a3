#include "harmony/traits.h"

#include "base/numbers.h"
#include "base/parallel.h"

enum { HOP = TP_PARTIAL_RATE_HZ / 40, SHORT_WINDOW = 512, BINS = SHORT_WINDOW / 2, BANDS = 24 };

static const double LOWEST_HZ = 120, HIGHEST_HZ = 5000;
static const float BAND_FLOOR = 1e-5F; /* of a frame's power, so that a codec's holes do not count */

typedef struct {
    tp_frames *traits;
    double tuning_cents;
    float band_of_bin[BINS]; /* between two bands, counted from 1; 0 outside them */
    float cosines[TP_CEPSTRA][BANDS];
} tracing;

static double mel(double hz) {
    return log(1 + hz / 700);
}

static void take_chroma(void *context, size_t frame, const tp_partial *partials, size_t count) {
    const tracing *job = context;
    for (size_t i = 0; i < count; i++)
        tp_chroma_add(tp_frame(job->traits, frame), partials[i].cents - job->tuning_cents,
                      partials[i].amplitude);
}

static void take_cepstrum(void *context, size_t frame, const float *power) {
    const tracing *job = context;
    float bands[BANDS + 2] = {0}, total = 0, *out = tp_frame(job->traits, frame);
    for (size_t bin = 2; bin < BINS; bin++) {
        const size_t below = (size_t)job->band_of_bin[bin];
        const float upper = job->band_of_bin[bin] - (float)below;
        bands[below] += (1 - upper) * power[bin];
        bands[below + 1] += upper * power[bin];
        total += power[bin];
    }
    for (size_t band = 0; band < BANDS; band++) {
        const float level = tp_power_to_db(bands[band + 1] + BAND_FLOOR * total);
        for (size_t k = 0; k < TP_CEPSTRA; k++)
            out[TP_TRAIT_CEPSTRUM + k] += job->cosines[k][band] * level;
    }
    out[TP_TRAIT_LEVEL] = tp_power_to_db(total);
}

bool tp_traits_compute(const tp_audio *audio, double tuning_cents, const tp_run *run, tp_frames *traits,
                       tp_error *error) {
    tracing job = {.traits = traits, .tuning_cents = tuning_cents};
    for (size_t bin = 0; bin < BINS; bin++) {
        const double place = (mel((double)bin * TP_PARTIAL_RATE_HZ / SHORT_WINDOW) - mel(LOWEST_HZ)) /
                             (mel(HIGHEST_HZ) - mel(LOWEST_HZ));
        job.band_of_bin[bin] = place > 0 && place < 0.9999 ? (float)(place * (BANDS + 1)) : 0;
    }
    for (int k = 0; k < TP_CEPSTRA; k++)
        for (int band = 0; band < BANDS; band++)
            job.cosines[k][band] = (float)(cos(TP_PI * (k + 1) * (band + 0.5) / BANDS) / BANDS);
    const tp_range frames = tp_partial_frames(audio, HOP, (tp_span){0, 0});
    const tp_partial_scan fine = {TP_CHROMA_WINDOW, HOP, frames, take_chroma, &job, NULL},
                          quick = {SHORT_WINDOW, HOP, frames, NULL, &job, take_cepstrum};
    tp_run_part part;
    const bool ok = tp_frames_create(0, TP_TRAIT_STEP_S, frames.end, TP_TRAITS, traits, error) &&
                    tp_partials_scan(audio, &fine, tp_run_narrow(&part, run, 0, 0.7), error) &&
                    tp_partials_scan(audio, &quick, tp_run_narrow(&part, run, 0.7, 1), error);
    if (!ok)
        tp_frames_free(traits);
    return ok;
}
