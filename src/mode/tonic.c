#include "mode/tonic.h"

#include "base/numbers.h"
#include "mode/histogram.h"

static const double SEMITONE_CENTS = 100, LAST_S = 0.5, NEAR_CENTS = 35;

bool tp_tonic_candidates(const tp_track *track, tp_peak_set *candidates, tp_error *error) {
    tp_density histogram;
    if (!tp_histogram(track, NULL, 0, (tp_histogram_options){240, 12, true, TP_CENTS_ORIGIN_HZ}, &histogram,
                      error))
        return false;
    *candidates = tp_histogram_peaks(&histogram);
    const double highest = histogram.values[tp_argmax(histogram.values, histogram.count)];
    for (size_t i = 0; i < candidates->count; i++)
        candidates->items[i].height /= highest;
    tp_density_free(&histogram);
    return candidates->count || tp_fail(error, "not enough to tell: no pitch stands out");
}

static double mean_of_last(const tp_line *line, double seconds) {
    const size_t first = tp_less(line->count, (size_t)(seconds / TP_LINE_STEP_S) + 1);
    double sum = 0;
    for (size_t i = first; i < line->count; i++)
        sum += line->cents[i];
    return sum / (double)(line->count - first);
}

bool tp_tonic_by_last_note(const tp_track *track, const tp_line *line, const tp_peak_set *candidates,
                           double *cents, tp_error *error) {
    tp_notes notes;
    if (!tp_notes_find(track, tp_note_defaults(), &notes, error))
        return false;
    double low = INFINITY, high = -INFINITY, length_s = 0, last = mean_of_last(line, LAST_S), sum = 0;
    for (size_t taken = 1; taken <= 3 && taken <= notes.count; taken++) {
        const tp_note *note = &notes.items[notes.count - taken];
        const double pitch = tp_hz_to_cents(note->hz), held_s = note->span.end_s - note->span.start_s;
        if ((high = fmax(high, pitch)) - (low = fmin(low, pitch)) > SEMITONE_CENTS)
            break;
        sum += pitch * held_s;
        length_s += held_s;
        if (taken > 1 || held_s >= LAST_S)
            last = sum / length_s;
    }
    tp_notes_free(&notes);
    double best = -1;
    for (size_t i = 0; i < candidates->count; i++) {
        const double apart = tp_wrap_signed(candidates->items[i].position - last, TP_OCTAVE_CENTS),
                     pull = candidates->items[i].height * exp(-0.5 * pow(apart / (SEMITONE_CENTS / 2), 2));
        if (pull > best) {
            best = pull;
            *cents = last + apart;
        }
    }
    return true;
}

static double dwelling(const tp_line *line, double cents, double memory_s, double period) {
    const size_t reach = tp_min_size(line->count, (size_t)(4 * memory_s / TP_LINE_STEP_S) + 1);
    double near = 0, all = 0;
    for (size_t back = 0; back < reach; back++) {
        const double weight = exp(-(double)back * TP_LINE_STEP_S / memory_s),
                     apart = tp_wrap_signed(line->cents[line->count - 1 - back] - cents, period) / NEAR_CENTS;
        near += weight * exp(-0.5 * apart * apart);
        all += weight;
    }
    return near / fmax(all, 1);
}

double tp_ending_share(const tp_line *line, double cents, double memory_s) {
    return dwelling(line, cents, memory_s, TP_OCTAVE_CENTS);
}

double tp_tonic_octave(const tp_line *line, double cents) {
    const double below =
                     cents + TP_OCTAVE_CENTS * floor((line->median_cents + 150 - cents) / TP_OCTAVE_CENTS),
                 lower = below - TP_OCTAVE_CENTS, unfolded = 100 * TP_OCTAVE_CENTS;
    return line->median_cents - below < 300 &&
                   dwelling(line, lower, 2, unfolded) > dwelling(line, below, 2, unfolded) + 0.05
               ? lower
               : below;
}
