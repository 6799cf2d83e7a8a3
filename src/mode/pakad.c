#include "mode/pakad.h"

#include "base/numbers.h"
#include "pitch/track.h"

#include <string.h>

enum { MOST_ALPHA = 7, LONGEST_NGRAM = 8 };

static const double BREATH_S = 1, NEAR_SEMITONES = 0.4, LEAST_REST_S = 0.1, LEAST_CROSSING_S = 0.25;

bool tp_singing_joins(const tp_singing *singing, size_t i) {
    return i > 0 && singing->items[i].span.start_s - singing->items[i - 1].span.end_s < BREATH_S;
}

static bool add_sung(tp_singing *singing, tp_sung sung) {
    tp_sung *last = singing->count ? &singing->items[singing->count - 1] : NULL;
    if (!last || last->swara != sung.swara || sung.span.start_s - last->span.end_s >= BREATH_S)
        return TP_PUSH(*singing, sung);
    last->span.end_s = sung.span.end_s;
    last->held_s += sung.held_s;
    return true;
}

static double semitones_at(const tp_track *track, size_t frame, double sa_hz) {
    return frame < track->count && track->hz[frame] > 0 ? TP_SWARAS * log2(track->hz[frame] / sa_hz) : NAN;
}

/* A slow glide also stays near a swara for a while, but goes on through it. */
static bool find_rests(const tp_track *track, double sa_hz, tp_singing *singing) {
    for (size_t first = 0, end; first<track->count; first = end> first ? end : first + 1) {
        const double entry = semitones_at(track, first, sa_hz), swara = round(entry);
        double last = entry, now = entry;
        end = first;
        while (fabs(now - swara) < NEAR_SEMITONES) {
            last = now;
            now = semitones_at(track, ++end, sa_hz);
        }
        const tp_span span = {tp_track_time(track, first) - track->step_s / 2,
                              tp_track_time(track, end) - track->step_s / 2};
        const double length_s = span.end_s - span.start_s;
        if (length_s >= (fabs(last - entry) > NEAR_SEMITONES ? LEAST_CROSSING_S : LEAST_REST_S) &&
            !add_sung(singing, (tp_sung){(int)swara, {fmax(span.start_s, 0), span.end_s}, length_s}))
            return false;
    }
    return true;
}

bool tp_singing_find(const tp_track *track, double sa_hz, tp_note_method method, tp_singing *singing,
                     tp_error *error) {
    *singing = (tp_singing){0};
    if (method == TP_NOTES_STEADY)
        return find_rests(track, sa_hz, singing) || tp_fail_memory(error);
    tp_notes notes;
    bool ok = tp_notes_find(track, (tp_note_options){method, sa_hz}, &notes, error);
    for (size_t i = 0; ok && i < notes.count; i++) {
        const tp_span span = notes.items[i].span;
        ok = add_sung(singing, (tp_sung){(int)lround(TP_SWARAS * log2(notes.items[i].hz / sa_hz)), span,
                                         span.end_s - span.start_s}) ||
             tp_fail_memory(error);
    }
    tp_notes_free(&notes);
    return ok;
}

static tp_phrases run_together(const tp_phrases *phrases) {
    tp_phrases joined = {.count = 0};
    for (size_t i = 0; i < phrases->count; i++)
        if (phrases->items[i] != TP_PHRASE_END &&
            (!joined.count || joined.items[joined.count - 1] != phrases->items[i]))
            joined.items[joined.count++] = phrases->items[i];
    return joined;
}

double tp_pakad_occurrence(const tp_phrases *pakad, const tp_singing *singing, int delta, size_t alpha) {
    const tp_phrases sought = run_together(pakad);
    /* For each of the last notes, the most that can be matched ending on it, among the pakad's first j. */
    uint8_t most[MOST_ALPHA + 2][TP_PHRASE_ROOM + 1] = {{0}}, best = 0;
    const size_t rows = tp_min_size(alpha, MOST_ALPHA) + 2;
    for (size_t i = 0; i < singing->count; i++) {
        uint8_t *row = most[i % rows];
        memset(row, 0, sizeof most[0]);
        for (size_t j = 0; j < sought.count; j++) {
            row[j + 1] = row[j];
            for (size_t k = 0; abs(singing->items[i].swara - sought.items[j]) <= delta && k < rows; k++)
                if (most[k] != row && most[k][j] >= row[j + 1])
                    row[j + 1] = (uint8_t)(most[k][j] + 1);
        }
        best = row[sought.count] > best ? row[sought.count] : best;
    }
    return best / fmax((double)sought.count, 1);
}

size_t tp_pakad_ngrams(const tp_phrases *pakad, const tp_singing *singing) {
    const tp_phrases sought = run_together(pakad);
    size_t found = 0;
    for (size_t j = 0; j < sought.count; j++) {
        for (size_t i = 0; i < singing->count; i++) {
            if (singing->items[i].swara != sought.items[j])
                continue;
            size_t n = 1;
            for (size_t k = 1;
                 k < 2 * LONGEST_NGRAM && i + k < singing->count && j + n < sought.count && n < LONGEST_NGRAM;
                 k++)
                if (singing->items[i + k].swara == sought.items[j + n])
                    found += k < 2 * ++n;
        }
    }
    return found;
}

/* The note on which the phrase ends if it starts on that one, or 0. */
static size_t follow(const int8_t *swaras, size_t count, const tp_singing *singing, size_t at) {
    const int octaves = singing->items[at].swara - swaras[0];
    if (tp_swara_class(octaves))
        return 0;
    for (size_t j = 1, passed = 0; j < count;) {
        if (++at == singing->count || !tp_singing_joins(singing, at))
            return 0;
        const bool next = singing->items[at].swara == swaras[j] + octaves;
        if (!next && passed)
            return 0;
        passed = !next;
        j += next;
    }
    return at + 1;
}

bool tp_phrases_find(const int8_t *swaras, size_t count, size_t least, const tp_singing *singing,
                     tp_occurrences *found, tp_error *error) {
    *found = (tp_occurrences){0};
    for (size_t i = 0; i < singing->count; i++) {
        tp_occurrence longest = {{0, 0}, {0, 0}};
        size_t after = i + 1;
        for (size_t first = 0, end; first < count; first = end + 1) {
            for (end = first; end < count && swaras[end] != TP_PHRASE_END;)
                end++;
            const size_t last =
                end - first >= tp_max_size(least, longest.phrase.end - longest.phrase.first + 1)
                    ? follow(swaras + first, end - first, singing, i)
                    : 0;
            if (last)
                longest = (tp_occurrence){
                    {singing->items[i].span.start_s, singing->items[(after = last) - 1].span.end_s},
                    {first, end}};
        }
        if (longest.phrase.end && !TP_PUSH(*found, longest))
            return tp_fail_memory(error);
        i = after - 1;
    }
    return true;
}
