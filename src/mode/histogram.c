#include "mode/histogram.h"

#include "base/numbers.h"
#include "pitch/track.h"

enum { OCTAVES = 12 }; /* from MIDI note 0 to above 20 kHz */

tp_histogram_options tp_histogram_defaults(void) {
    return (tp_histogram_options){240, 15, false, TP_CENTS_ORIGIN_HZ};
}

bool tp_histogram(const tp_track *track, const tp_span *spans, size_t span_count,
                  tp_histogram_options options, tp_density *histogram, tp_error *error) {
    const double step = TP_OCTAVE_CENTS / (double)options.bins_an_octave;
    const double reference = tp_hz_to_cents(options.reference_hz);
    if (!tp_density_create(options.folded ? 0 : -step * round(reference / step), step,
                           options.bins_an_octave * (options.folded ? 1 : OCTAVES), options.folded, histogram,
                           error))
        return false;
    for (size_t i = 0; i < (spans ? span_count : 1); i++) {
        const tp_range range = spans ? tp_track_range(track, spans[i]) : (tp_range){0, track->count};
        for (size_t frame = range.first; frame < range.end; frame++)
            if (track->hz[frame] > 0)
                tp_density_add(histogram, tp_hz_to_cents(track->hz[frame]) - reference, 1);
    }
    if (tp_density_smooth(histogram, options.kernel_cents, error))
        return true;
    tp_density_free(histogram);
    return false;
}
