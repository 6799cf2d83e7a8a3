#include "base/array.h"
#include "base/parallel.h"
#include "dsp/kernels.h"
#include "dsp/peaks.h"
#include "io/labels.h"
#include "io/mono.h"
#include "pitch/clean.h"
#include "pitch/method.h"
#include "pitch/track.h"

enum { BLOCK_FRAMES = 1024 };

static const double STEP_S = (double)TP_PITCH_HOP / TP_PITCH_RATE_HZ;

static const tp_pitch_steps *const methods[] = {
    [TP_PITCH_SWIPE] = &tp_swipe_steps,
    [TP_PITCH_YIN] = &tp_yin_steps,
};

tp_pitch_options tp_pitch_defaults(void) {
    /* A1 to A6: from below a bass's range to the top of a flute's second octave. */
    return (tp_pitch_options){.method = TP_PITCH_SWIPE, .min_hz = 55, .max_hz = 1760, .silence_db = 40};
}

void tp_choose_first(const tp_candidates *frames, float least_strength, tp_track *track) {
    for (size_t i = 0; i < track->count; i++) {
        track->confidence[i] = tp_candidate_strength(&frames[i], 0);
        if (frames[i].pitch[0] && track->confidence[i] >= least_strength)
            track->hz[i] = (float)tp_cents_to_hz(tp_candidate_cents(&frames[i], 0));
    }
}

/* The mean square of 10 ms, less any steady offset. */
static float level_db(const float *centre) {
    const float *samples = centre - TP_PITCH_HOP / 2;
    double sum = 0, squares = 0;
    for (size_t i = 0; i < TP_PITCH_HOP; i++) {
        sum += samples[i];
        squares += (double)samples[i] * samples[i];
    }
    return tp_power_to_db((float)fmax(0, (squares - sum * sum / TP_PITCH_HOP) / TP_PITCH_HOP));
}

typedef struct {
    const tp_audio *audio;
    const tp_pitch_steps *steps;
    tp_pitch_block settings;
    size_t first_frame;
    tp_candidates *candidates;
    tp_track *track;
} tracking;

static bool analyse_block(void *context, size_t index, tp_error *error) {
    const tracking *job = context;
    const size_t first = index * BLOCK_FRAMES, margin = job->steps->margin;
    tp_pitch_block block = job->settings;
    block.frames = tp_min_size(BLOCK_FRAMES, job->track->count - first);
    const int64_t start = (int64_t)((job->first_frame + first) * TP_PITCH_HOP) - (int64_t)margin;
    float *samples = tp_mono_resampled(job->audio, TP_PITCH_RATE_HZ, start,
                                       block.frames * TP_PITCH_HOP + 2 * margin, error);
    if (!samples)
        return false;
    block.samples = samples + margin;
    for (size_t i = 0; i < block.frames; i++)
        job->track->level_db[first + i] = level_db(block.samples + i * TP_PITCH_HOP);
    const bool ok = job->steps->find(&block, job->candidates + first, error);
    free(samples);
    return ok;
}

static bool check_options(tp_pitch_options options, tp_error *error) {
    if ((size_t)options.method >= TP_COUNT(methods))
        return tp_fail(error, "no such pitch method");
    if (!(options.min_hz >= 20 && options.max_hz <= 4000 && options.min_hz < options.max_hz))
        return tp_fail(error, "the pitch range must rise, from at least 20 Hz to at most 4000 Hz");
    return true;
}

bool tp_pitch_track(const tp_audio *audio, tp_pitch_options options, const tp_run *run, tp_track *track,
                    tp_error *error) {
    *track = (tp_track){0};
    if (!check_options(options, error))
        return false;
    const size_t all = (size_t)ceil(tp_audio_describe(audio).duration_s / STEP_S - 1e-9);
    const bool whole = options.span.start_s == 0 && options.span.end_s == 0;
    const tp_range range = whole ? (tp_range){0, all} : tp_range_within(0, STEP_S, all, options.span);
    const size_t count = range.end - range.first;
    const tp_pitch_steps *steps = methods[options.method];
    void *plan = steps->plan ? steps->plan(options.min_hz, options.max_hz, error) : NULL;
    tracking job = {
        .audio = audio,
        .steps = steps,
        .settings = {.min_hz = options.min_hz, .max_hz = options.max_hz, .plan = plan},
        .first_frame = range.first,
        .candidates = tp_alloc(count, sizeof *job.candidates, error),
        .track = track,
    };
    const bool ok = (plan || !steps->plan) && job.candidates &&
                    tp_track_create((double)range.first * STEP_S, STEP_S, count, true, track, error) &&
                    tp_parallel(tp_divide_up(count, BLOCK_FRAMES), analyse_block, &job, run, error) &&
                    steps->choose(job.candidates, track, error);
    if (ok)
        tp_prune_silence(track, options.silence_db);
    else
        tp_track_free(track);
    free(job.candidates);
    free(plan);
    return ok;
}
