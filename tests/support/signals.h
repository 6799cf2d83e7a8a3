#pragma once

/* Sounds and tracks whose truth is known. All of it is freed when the test ends. */

#include "support/support.h"

typedef struct {
    float *samples;
    size_t count;
    int rate_hz;
} sound;

sound silence_of(double seconds, int rate_hz);

/* Adds a sawtooth of at most that many harmonics, so 1 gives a sine. */
void add_tone(sound s, tp_span span, double hz, double amplitude, int harmonics);
void add_noise(sound s, double amplitude, uint64_t seed);

/* Notes of equal length, in absolute cents; 0 is a rest. */
sound melody_of(const double *cents, size_t count, double note_s);
tp_track track_of(const double *cents, size_t count, double note_s);

/* The caller closes it. */
tp_audio *audio_of(sound s);
/* In libsndfile's format of that number, with every channel the same; 0 is 16-bit WAV. */
void write_sound(const char *path, sound s, int format, int channels);
sound read_sound(const char *path);

/* The amplitude of the sine at that frequency. */
double amplitude_at(sound s, tp_span span, double hz);
/* The median over the span of a track's distance from that pitch, in cents. Unvoiced counts as far off. */
double cents_off(const tp_track *track, tp_span span, double hz);

/* "take.wav": six one-second words, up, down, flat, up, down, flat, on 220 Hz, with "take.txt" if asked. */
void write_take(bool labelled);
