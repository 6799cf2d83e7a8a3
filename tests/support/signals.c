#include "support/signals.h"

#include "base/frames.h"
#include "dsp/median.h"
#include "io/mono.h"
#include "pitch/track.h"

#include <sndfile.h>

enum { MELODY_RATE_HZ = 16000 };

sound silence_of(double seconds, int rate_hz) {
    const size_t count = (size_t)lround(seconds * rate_hz);
    return (sound){keep(calloc(count + 1, sizeof(float))), count, rate_hz};
}

static tp_range samples_within(sound s, tp_span span) {
    return tp_range_within(0, 1.0 / s.rate_hz, s.count, span);
}

void add_tone(sound s, tp_span span, double hz, double amplitude, int harmonics) {
    const tp_range range = samples_within(s, span);
    for (int k = 1; k <= harmonics && k * hz < 0.48 * s.rate_hz; k++)
        for (size_t i = range.first; i < range.end; i++)
            s.samples[i] +=
                (float)(amplitude / k * sin(2 * TP_PI * k * hz * (double)(i - range.first) / s.rate_hz));
}

void add_noise(sound s, double amplitude, uint64_t seed) {
    tp_random random = {seed};
    for (size_t i = 0; i < s.count; i++)
        s.samples[i] += (float)tp_random_between(&random, -amplitude, amplitude);
}

sound melody_of(const double *cents, size_t count, double note_s) {
    const sound s = silence_of((double)count * note_s, MELODY_RATE_HZ);
    double phase = 0;
    for (size_t i = 0; i < s.count; i++) {
        const double now = cents[tp_index((double)i / s.rate_hz / note_s, count - 1)];
        phase += now > 0 ? 2 * TP_PI * tp_cents_to_hz(now) / s.rate_hz : 0;
        for (int k = 1; k <= 6 && now > 0; k++)
            s.samples[i] += (float)(0.3 / k * sin(k * phase));
    }
    return s;
}

tp_track track_of(const double *cents, size_t count, double note_s) {
    const size_t each = (size_t)lround(note_s * 100);
    tp_track track;
    check_ok(tp_track_create(0, 0.01, count * each, false, &track, &error));
    keep(track.hz);
    keep(track.confidence);
    for (size_t i = 0; i < track.count; i++)
        track.hz[i] = cents[i / each] > 0 ? (float)tp_cents_to_hz(cents[i / each]) : 0;
    return track;
}

tp_audio *audio_of(sound s) {
    tp_audio *audio = tp_audio_from_samples(s.samples, s.count, 1, s.rate_hz, &error);
    check_ok(audio);
    return audio;
}

void write_sound(const char *path, sound s, int format, int channels) {
    SF_INFO info = {.samplerate = s.rate_hz,
                    .channels = channels,
                    .format = format ? format : SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(path, SFM_WRITE, &info);
    check(file);
    enum { CHUNK = 1024 };
    float *frames = keep(calloc(CHUNK * (size_t)channels, sizeof *frames));
    for (size_t first = 0; first < s.count; first += CHUNK) {
        const size_t count = tp_min_size(CHUNK, s.count - first);
        for (size_t i = 0; i < count * (size_t)channels; i++)
            frames[i] = s.samples[first + i / (size_t)channels];
        check(sf_writef_float(file, frames, (sf_count_t)count) == (sf_count_t)count);
    }
    sf_close(file);
}

sound read_sound(const char *path) {
    tp_audio *audio = tp_audio_open(path, NULL, &error);
    check_ok(audio);
    const sound s = silence_of(tp_audio_describe(audio).duration_s, tp_audio_describe(audio).rate_hz);
    tp_mono_read(audio, 0, s.count, s.samples);
    tp_audio_close(audio);
    return s;
}

double amplitude_at(sound s, tp_span span, double hz) {
    const tp_range range = samples_within(s, span);
    const double count = (double)(range.end - range.first);
    double real = 0, imaginary = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const double windowed = s.samples[i] * (1 - cos(2 * TP_PI * (double)(i - range.first) / count));
        real += windowed * cos(2 * TP_PI * hz * (double)i / s.rate_hz);
        imaginary += windowed * sin(2 * TP_PI * hz * (double)i / s.rate_hz);
    }
    return 2 * hypot(real, imaginary) / count;
}

double cents_off(const tp_track *track, tp_span span, double hz) {
    const tp_range range = tp_track_range(track, span);
    float *errors = keep(calloc(range.end - range.first + 1, sizeof *errors));
    check(range.end > range.first);
    for (size_t i = range.first; i < range.end; i++)
        errors[i - range.first] = track->hz[i] > 0 ? (float)fabs(1200 * log2(track->hz[i] / hz)) : 1e4F;
    return tp_median(errors, range.end - range.first);
}

void write_take(bool labelled) {
    static const double words[] = {5700, 5900, 6200, 6400, 6400, 6200, 5900, 5700, 5700, 5700, 5700, 5700,
                                   5700, 5900, 6200, 6400, 6400, 6200, 5900, 5700, 5700, 5700, 5700, 5700};
    write_sound("take.wav", melody_of(words, TP_COUNT(words), 0.25), 0, 1);
    if (labelled)
        write_file("take.txt", "0\t1\tup\n1\t2\tdown\n2\t3\tflat\n3\t4\tup\n4\t5\tdown\n5\t6\tflat\n");
}
