/* A melody over a drone or an accompaniment, in place of the source separation of Panteli 5.2.
 *
 * What a frequency holds most of the time over several seconds is background, and is taken off. Each pitch's
 * salience is then the sum over its harmonics of what is left, less what lies between them. */
#include "base/array.h"
#include "dsp/kernels.h"
#include "dsp/median.h"
#include "dsp/peaks.h"
#include "dsp/stft.h"
#include "pitch/decode.h"

enum {
    WINDOW = 1280,
    FFT_SIZE = 2048,
    BINS = 448, /* up to 3.5 kHz */
    STEPS_AN_OCTAVE = 60,
    REACH_FRAMES = 800, /* either side of a block, for the background */
    BACKGROUND_STRIDE = 16,
    BACKGROUND_EVERY = 256,
    MARGIN = REACH_FRAMES * TP_PITCH_HOP + FFT_SIZE,
};

/* Fitted to half of the mixtures in tropos-figures(7). A lower share would spare longer notes, and leave more
 * drone. */
static const double BACKGROUND_SHARE = 0.35;
/* The background is taken off generously, since it wavers. A gentler slope below that keeps a note whose
 * harmonics all fall on the drone's. */
static const float BACKGROUND_GAIN = 2.4F, KNEE_GAIN = 1.3F, KNEE_SLOPE = 0.3F;
static const double TOOTH_HZ = 15, TOOTH_WIDENING = 0.004, HARMONIC_DECAY = 0.4, TREBLE_DECAY = 0.3;

static const tp_decoding COSTS = {
    .unvoiced = 0.83F,
    .quiet_db = 9,
    .quiet = 0.02F,
    .quiet_limit = 0.6F,
    .range_margin_cents = 200,
    .range = 0.3F,
    .range_limit = 0.15F,
    .free_move_cents = 50,
    .move = 1.9F,
    .move_limit = 1,
    .onset = 0.35F,
};

static const double BIN_HZ = (double)TP_PITCH_RATE_HZ / FFT_SIZE;

typedef struct {
    double base_hz;
    size_t pitches, width; /* the second rounded up for the kernel */
    float combs[];         /* BINS x width */
} melody_plan;

/* A tooth on each harmonic, less the teeth's mean, so that noise scores nothing. */
static double comb_at(double hz, double pitch_hz) {
    const double harmonic = hz / pitch_hz, nearest = fmax(1, round(harmonic)),
                 off_hz = (harmonic - nearest) * pitch_hz;
    const double width_hz = fmin(TOOTH_HZ + TOOTH_WIDENING * hz, pitch_hz / 5),
                 tooth = exp(-0.5 * off_hz * off_hz / (width_hz * width_hz));
    const double mean = sqrt(2 * TP_PI) * width_hz / pitch_hz;
    return harmonic < 0.3
               ? 0
               : (tooth - mean) * pow(fmax(harmonic, 1), -HARMONIC_DECAY) / pow(1 + hz / 1000, TREBLE_DECAY);
}

static void *make_plan(double min_hz, double max_hz, tp_error *error) {
    const size_t pitches = (size_t)ceil(STEPS_AN_OCTAVE * log2(max_hz / min_hz)) + 5,
                 width = tp_round_up(pitches, TP_LANES);
    melody_plan *plan = tp_alloc(1, sizeof *plan + BINS * width * sizeof(float), error);
    if (!plan)
        return NULL;
    plan->base_hz = min_hz * exp2(-2.0 / STEPS_AN_OCTAVE);
    plan->pitches = pitches;
    plan->width = width;
    for (size_t pitch = 0; pitch < pitches; pitch++) {
        double squares = 1e-9;
        for (size_t bin = 0; bin < BINS; bin++) {
            const double value =
                comb_at((double)bin * BIN_HZ, plan->base_hz * exp2((double)pitch / STEPS_AN_OCTAVE));
            plan->combs[bin * width + pitch] = (float)value;
            squares += value * value;
        }
        for (size_t bin = 0; bin < BINS; bin++)
            plan->combs[bin * width + pitch] /= (float)sqrt(squares);
    }
    return plan;
}

static void magnitudes_at(tp_stft *stft, const float *centre, float *magnitudes) {
    tp_stft_analyse(stft, centre - WINDOW / 2);
    for (size_t bin = 0; bin < BINS; bin++)
        magnitudes[bin] = sqrtf(stft->power[bin]);
}

/* `samples` holds `count` spectra. Those from beyond the recording's ends are silent, and are passed over. */
static void estimate_background(const float *samples, size_t count, float *background) {
    for (size_t bin = 0; bin < BINS; bin++) {
        float values[2 * REACH_FRAMES / BACKGROUND_STRIDE + BACKGROUND_EVERY];
        size_t taken = 0;
        for (size_t i = 0; i < count; i++)
            if (samples[i * BINS + bin] > 0)
                values[taken++] = samples[i * BINS + bin];
        background[bin] = tp_quantile(values, taken, BACKGROUND_SHARE);
    }
}

/* Leaves the compressed foreground at unit length, and returns its level. */
static float remove_background(float *spectrum, const float *background) {
    float power = 0, squares = 0;
    for (size_t bin = 0; bin < BINS; bin++) {
        const float left = tp_maxf(tp_maxf(spectrum[bin] - BACKGROUND_GAIN * background[bin], 0),
                                   KNEE_SLOPE * (spectrum[bin] - KNEE_GAIN * background[bin]));
        power += left * left;
        squares += left;
        spectrum[bin] = sqrtf(left);
    }
    for (size_t bin = 0; bin < BINS; bin++)
        spectrum[bin] /= sqrtf(squares + 1e-9F);
    return tp_power_to_db(power / 4);
}

static void pick_peaks(const melody_plan *plan, const float *salience, tp_candidates *frame) {
    tp_shortlist list = {0};
    for (size_t i = 1; i + 1 < plan->pitches; i++) {
        if (salience[i] <= salience[i - 1] || salience[i] < salience[i + 1] || salience[i] <= 0)
            continue;
        const tp_peak peak = tp_peak_interpolate(salience[i - 1], salience[i], salience[i + 1]);
        tp_shortlist_offer(&list, plan->base_hz * exp2(((double)i + peak.position) / STEPS_AN_OCTAVE),
                           peak.height, peak.height);
    }
    for (size_t i = 0; i < list.count; i++)
        tp_candidate_set(frame, i, list.items[i].hz, list.items[i].strength);
}

static bool find(const tp_pitch_block *block, tp_candidates *frames, tp_error *error) {
    const melody_plan *plan = block->plan;
    const size_t sampled = (block->frames + 2 * REACH_FRAMES) / BACKGROUND_STRIDE;
    float *samples = tp_alloc((sampled + BACKGROUND_EVERY) * BINS + BACKGROUND_EVERY * plan->width,
                              sizeof *samples, error);
    tp_stft stft;
    if (!samples || !tp_stft_create(WINDOW, FFT_SIZE, &stft, error)) {
        free(samples);
        return false;
    }
    float *spectra = samples + sampled * BINS, *salience = spectra + BACKGROUND_EVERY * BINS,
          background[BINS];
    for (size_t i = 0; i < sampled; i++)
        magnitudes_at(&stft,
                      block->samples - REACH_FRAMES * TP_PITCH_HOP + i * BACKGROUND_STRIDE * TP_PITCH_HOP,
                      samples + i * BINS);
    for (size_t first = 0; first < block->frames; first += BACKGROUND_EVERY) {
        const size_t count = tp_min_size(BACKGROUND_EVERY, block->frames - first);
        estimate_background(samples + first / BACKGROUND_STRIDE * BINS,
                            (count + 2 * REACH_FRAMES) / BACKGROUND_STRIDE, background);
        for (size_t i = 0; i < count; i++) {
            magnitudes_at(&stft, block->samples + (first + i) * TP_PITCH_HOP, spectra + i * BINS);
            block->level_db[first + i] = remove_background(spectra + i * BINS, background);
        }
        tp_kernels_best()->multiply(spectra, plan->combs, count, BINS, plan->width, salience);
        for (size_t i = 0; i < count; i++)
            pick_peaks(plan, salience + i * plan->width, &frames[first + i]);
    }
    tp_stft_free(&stft);
    free(samples);
    return true;
}

const tp_pitch_steps tp_melody_steps = {.margin = MARGIN, .plan = make_plan, .find = find, .costs = &COSTS};
