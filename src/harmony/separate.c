/* Harmonic-percussive separation (Bouhanna 5.3): medians along time and frequency give a soft mask. */
#include "harmony/separate.h"

#include "base/array.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "dsp/median.h"
#include "dsp/stft.h"
#include "io/audio.h"
#include "io/audio_writer.h"

/* The radii are in frames and bins: at 44.1 kHz the filters span 0.4 s and 180 Hz. */
enum { OVERLAP = 4, TIME_RADIUS = 8, FREQUENCY_RADIUS = 8, BLOCK_FRAMES = 192, BLOCKS_AT_ONCE = 8 };
enum { MARGIN_FRAMES = TIME_RADIUS + OVERLAP, FRAMES = BLOCK_FRAMES + 2 * MARGIN_FRAMES };

static const double WINDOW_S = 0.06;
static const float EPSILON = 1e-20F; /* the Wiener constant: silence is shared evenly */

typedef struct {
    const tp_audio *audio;
    size_t channels, window, hop;
    int64_t first;   /* of this batch of blocks */
    float *harmonic; /* of this batch */
} separation;

typedef struct {
    tp_stft stft;
    kiss_fft_cpx *spectra;
    float *power, *held, *struck, *samples;
} workspace;

static void keep_harmonic(const separation *job, workspace *w, size_t length) {
    const size_t bins = w->stft.bins;
    for (size_t frame = 0; frame < FRAMES; frame++) {
        tp_stft_analyse(&w->stft, w->samples + frame * job->hop);
        for (size_t bin = 0; bin < bins; bin++) {
            w->spectra[frame * bins + bin] = w->stft.spectrum[bin];
            w->power[frame * bins + bin] = w->stft.power[bin];
        }
    }
    for (size_t bin = 0; bin < bins; bin++)
        tp_median_filter(w->power + bin, FRAMES, bins, TIME_RADIUS, w->held + bin);
    for (size_t i = 0; i < length; i++)
        w->samples[i] = 0;
    for (size_t frame = TIME_RADIUS; frame < FRAMES - TIME_RADIUS; frame++) {
        kiss_fft_cpx *spectrum = w->spectra + frame * bins;
        tp_median_filter(w->power + frame * bins, bins, 1, FREQUENCY_RADIUS, w->struck);
        for (size_t bin = 0; bin < bins; bin++) {
            const float held = w->held[frame * bins + bin],
                        mask = (held + EPSILON / 2) / (held + w->struck[bin] + EPSILON);
            spectrum[bin] = (kiss_fft_cpx){mask * spectrum[bin].r, mask * spectrum[bin].i};
        }
        tp_stft_overlap_add(&w->stft, spectrum, job->hop, w->samples + frame * job->hop);
    }
}

static bool separate_block(void *context, size_t index, tp_error *error) {
    const separation *job = context;
    const size_t length = (FRAMES - 1) * job->hop + job->window, block = BLOCK_FRAMES * job->hop,
                 margin = MARGIN_FRAMES * job->hop, cells = FRAMES * (job->window / 2 + 1);
    workspace w = {.spectra = tp_alloc(cells, sizeof *w.spectra, error),
                   .power = tp_alloc(cells, sizeof(float), error),
                   .held = tp_alloc(cells, sizeof(float), error),
                   .struck = tp_alloc(job->window, sizeof(float), error),
                   .samples = tp_alloc(length, sizeof(float), error)};
    float *input = tp_alloc(length * job->channels, sizeof *input, error);
    const bool ok = w.spectra && w.power && w.held && w.struck && w.samples && input &&
                    tp_stft_create(job->window, job->window, &w.stft, error);
    if (ok)
        tp_audio_read(job->audio, job->first + (int64_t)(index * block) - (int64_t)margin, length, input);
    for (size_t channel = 0; ok && channel < job->channels; channel++) {
        for (size_t i = 0; i < length; i++)
            w.samples[i] = input[i * job->channels + channel];
        keep_harmonic(job, &w, length);
        for (size_t i = 0; i < block; i++)
            job->harmonic[(index * block + i) * job->channels + channel] = w.samples[margin + i];
    }
    tp_stft_free(&w.stft);
    void *const owned[] = {w.spectra, w.power, w.held, w.struck, w.samples, input};
    for (size_t i = 0; i < TP_COUNT(owned); i++)
        free(owned[i]);
    return ok;
}

bool tp_separate(const tp_audio *audio, tp_parts_sink *sink, void *context, const tp_run *run,
                 tp_error *error) {
    const tp_audio_info info = tp_audio_describe(audio);
    const size_t window = tp_power_of_two_above((size_t)fmax(WINDOW_S * info.rate_hz, 64)),
                 block = BLOCK_FRAMES * window / OVERLAP, channels = (size_t)info.channels;
    const size_t batch = block * (channels > 2 ? 2 : BLOCKS_AT_ONCE);
    separation job = {
        audio, channels, window, window / OVERLAP, 0, tp_alloc(batch * channels, sizeof(float), error)};
    float *percussive = tp_alloc(batch * channels, sizeof *percussive, error);
    bool ok = job.harmonic && percussive;
    for (; ok && job.first < info.frames; job.first += (int64_t)batch) {
        const size_t count = tp_min_size(batch, (size_t)(info.frames - job.first));
        tp_run_part part;
        ok = tp_parallel(tp_divide_up(count, block), separate_block, &job,
                         tp_run_narrow(&part, run, (double)job.first / (double)info.frames,
                                       ((double)job.first + (double)count) / (double)info.frames),
                         error);
        tp_audio_read(audio, job.first, count, percussive);
        for (size_t i = 0; i < count * channels; i++)
            percussive[i] -= job.harmonic[i];
        ok = ok && sink(context, job.harmonic, percussive, count, error);
    }
    free(job.harmonic);
    free(percussive);
    return ok;
}

static bool write_parts(void *context, const float *harmonic, const float *percussive, size_t frames,
                        tp_error *error) {
    tp_audio_writer *writers = context;
    return (!writers[0].file || tp_audio_writer_add(&writers[0], harmonic, frames, error)) &&
           (!writers[1].file || tp_audio_writer_add(&writers[1], percussive, frames, error));
}

bool tp_separate_to_files(const tp_audio *audio, const char *harmonic_path, const char *percussive_path,
                          const tp_run *run, tp_error *error) {
    const tp_audio_info info = tp_audio_describe(audio);
    const char *const paths[] = {harmonic_path, percussive_path};
    tp_audio_writer writers[2] = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < 2; i++)
        ok = !paths[i] || tp_audio_writer_open(paths[i], info.rate_hz, info.channels, &writers[i], error);
    ok = ok && tp_separate(audio, write_parts, writers, run, error);
    for (size_t i = 0; i < 2; i++)
        ok = writers[i].file ? tp_audio_writer_close(&writers[i], ok, error) : ok;
    return ok;
}

typedef struct {
    tp_audio *part;
    bool harmonic;
} keeping;

static bool keep_part(void *context, const float *harmonic, const float *percussive, size_t frames,
                      tp_error *error) {
    const keeping *job = context;
    return tp_audio_extend(job->part, job->harmonic ? harmonic : percussive, frames, error);
}

tp_audio *tp_separate_part(const tp_audio *audio, bool harmonic, const tp_run *run, tp_error *error) {
    keeping job = {tp_audio_empty_like(audio, error), harmonic};
    if (job.part && tp_separate(audio, keep_part, &job, run, error))
        return job.part;
    tp_audio_close(job.part);
    return NULL;
}
