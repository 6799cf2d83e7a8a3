#include "ui/units.h"

#include "document/melody.h"
#include "harmony/chroma.h"
#include "pitch/track.h"

enum { UNIT_CENTS, UNIT_HZ, UNIT_NOTE };

tp_word format_time(double seconds, int decimals) {
    const long scale = lround(pow(10, decimals)), ticks = lround(fmax(seconds, 0) * (double)scale),
               whole = ticks / scale;
    tp_word word;
    const int length = whole >= 3600
                           ? snprintf(word.text, sizeof word.text, "%ld:%02ld:%02ld", whole / 3600,
                                      whole / 60 % 60, whole % 60)
                           : snprintf(word.text, sizeof word.text, "%ld:%02ld", whole / 60, whole % 60);
    if (decimals)
        snprintf(word.text + length, sizeof word.text - (size_t)length, ".%0*ld", decimals, ticks % scale);
    return word;
}

tp_word format_note(double cents, bool with_deviation) {
    const long note = lround(fmax(cents, 0) / 100);
    tp_word word;
    const int length = snprintf(word.text, sizeof word.text, "%.2s%ld",
                                tp_choice_at(TP_CLASS_NAMES, (int)(note % 12)).text, note / 12 - 1);
    if (with_deviation)
        snprintf(word.text + length, sizeof word.text - (size_t)length, " %+ld¢", lround(cents) - 100 * note);
    return word;
}

tp_word format_hz(double hz) {
    tp_word word;
    snprintf(word.text, sizeof word.text, hz >= 1000 ? "%.3gk" : "%.0f", hz >= 1000 ? hz / 1000 : hz);
    return word;
}

tp_word format_pitch(const document *doc, double cents, double reference) {
    const int unit = (int)doc->settings.values[SET_UNIT];
    tp_word word;
    if (unit == UNIT_NOTE)
        return format_note(cents, false);
    if (unit == UNIT_HZ || isnan(reference))
        snprintf(word.text, sizeof word.text, "%.0fHz", tp_cents_to_hz(cents));
    else
        snprintf(word.text, sizeof word.text, lround(cents - reference) ? "%+ld¢" : "%ld¢",
                 lround(cents - reference));
    return word;
}

double round_step(double least) {
    const double power = pow(10, floor(log10(least))), share = least / power;
    return power * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}

void describe_pitch(document *doc, double time_s, tp_span view, tp_buffer *out) {
    const tp_track *track = document_pitch_in_view(doc, view);
    const double hz = track ? tp_track_hz_at(track, time_s) : 0;
    if (hz <= 0) {
        tp_buffer_text(out, track ? "unvoiced" : "");
        return;
    }
    const double cents = tp_hz_to_cents(hz), reference_hz = document_reference_hz(doc);
    tp_buffer_format(out, "%.1f Hz  %s", hz, format_note(cents, true).text);
    const tp_scale *scale = document_scale(doc);
    if (!scale || !scale->count)
        return;
    /* The reference is degree 1, and the one below it is -1. */
    const long steps =
        (long)tp_scale_nearest(scale, cents) - (long)tp_scale_nearest(scale, tp_hz_to_cents(reference_hz));
    tp_buffer_format(out, "  degree %ld", steps + (steps >= 0));
}
