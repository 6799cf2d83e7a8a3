#pragma once

/* One frame of a short-time Fourier transform under a Hann window. An object serves one thread. */

#include "tropos/core.h"

#include <kiss_fftr.h>

typedef struct {
    size_t window_size, fft_size, bins; /* bins = fft_size / 2 + 1 */
    float *window;                      /* periodic, with its peak at window_size / 2 */
    kiss_fft_cpx *spectrum;             /* of the last frame, scaled so that a sine's peak is its amplitude */
    float *power;                       /* the squared size of each bin */
    float *frame;
    kiss_fftr_cfg forward, inverse;
} tp_stft;

/* The window is padded with zeros to fft_size, which is even. */
bool tp_stft_create(size_t window_size, size_t fft_size, tp_stft *stft, tp_error *error);
void tp_stft_free(tp_stft *stft);

/* Transforms window_size samples into `spectrum` and `power`. */
void tp_stft_analyse(tp_stft *stft, const float *samples);

/* Adds the inverse of `spectrum`, windowed again, to window_size samples. With a hop of a quarter of the
 * window or less, unchanged frames sum to the input. */
void tp_stft_overlap_add(tp_stft *stft, const kiss_fft_cpx *spectrum, size_t hop, float *samples);

size_t tp_power_of_two_above(size_t size);
