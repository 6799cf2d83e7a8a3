#include "score/notation.h"

#include "io/file.h"
#include "io/midi.h"
#include "score/harmonise.h"

#include <math.h>
#include <string.h>

enum { MIDI_TICKS = 120, CHOIR = 52, VELOCITY = 80 };

void tp_score_free(tp_score *score) {
    tp_parts_free(&score->parts);
    free(score->rhythm.anchors.items);
    *score = (tp_score){0};
}

/* The longest value that may start there without hiding a beat. */
static long longest_value(long place, long left, long bar, bool rest) {
    static const struct {
        long ticks, starts_on;
    } values[] = {{16, 16}, {12, 4}, {8, 4}, {6, 4}, {4, 4}, {3, 4}, {2, 2}};
    for (size_t i = 0; i < TP_COUNT(values); i++)
        if (values[i].ticks <= left && place + values[i].ticks <= bar && place % values[i].starts_on == 0 &&
            !(rest && values[i].ticks % 3 == 0))
            return values[i].ticks;
    return 1;
}

static bool fill(tp_notation *n, int voice, long from, long to, const tp_part_note *note) {
    for (long tick = from, ticks; tick < to; tick += ticks) {
        ticks = longest_value(tick % n->bar, to - tick, n->bar, !note);
        if (!TP_PUSH(n->voices[voice],
                     (tp_written){tick, ticks, note ? note->midi : 0, note && tick > from,
                                  note && tick + ticks < to, note && note->origin == TP_INFERRED}))
            return false;
    }
    return true;
}

static long tick_at(const tp_score *score, double time_s) {
    return lround(fmax(tp_rhythm_tick(&score->rhythm, time_s), 0));
}

/* A note lasts until the next unless a beat or more is left, since a breath is not a rest. */
static bool notate_voice(const tp_score *score, int voice, tp_notation *n) {
    const tp_part_note *end = score->parts.items + score->parts.count;
    long written = n->first;
    for (const tp_part_note *note = score->parts.items, *next; note < end; note = next) {
        for (next = note + 1; next < end && next->voice != voice;)
            next++;
        const long from = tick_at(score, note->span.start_s),
                   limit = next < end ? tick_at(score, next->span.start_s) : n->end;
        const long beat = TP_TICKS_A_BEAT, own = (tick_at(score, note->span.end_s) + 1) / beat * beat;
        const long to = limit - own >= beat && own > from        ? own
                        : limit - from > 2 * beat && own <= from ? from / beat * beat + beat
                                                                 : limit;
        if (note->voice != voice || to <= from)
            continue;
        if (!fill(n, voice, written, from, NULL) || !fill(n, voice, from, to, note))
            return false;
        written = to;
    }
    return fill(n, voice, written, n->end, NULL);
}

bool tp_notate(const tp_score *score, tp_notation *notation, tp_error *error) {
    const long beat = TP_TICKS_A_BEAT, bar = beat * score->rhythm.beats_a_bar;
    *notation =
        (tp_notation){.first = tick_at(score, score->parts.items[0].span.start_s) / beat * beat, .bar = bar};
    double sum = 0;
    for (size_t i = 0; i < score->parts.count; i++) {
        const tp_span span = score->parts.items[i].span;
        const long last =
            (long)fmax((double)tick_at(score, span.start_s), (double)(tick_at(score, span.end_s) - beat));
        notation->end = last / bar * bar + bar > notation->end ? last / bar * bar + bar : notation->end;
        sum += score->parts.items[i].midi;
    }
    notation->low = score->voices == 1 && sum / (double)score->parts.count < 58;
    for (int voice = 0; voice < score->voices; voice++)
        if (!notate_voice(score, voice, notation))
            return tp_fail_memory(error);
    return true;
}

void tp_notation_free(tp_notation *notation) {
    for (int voice = 0; voice < TP_VOICES; voice++)
        free(notation->voices[voice].items);
    *notation = (tp_notation){0};
}

static void write_midi(const tp_score *score, const tp_notation *notation, tp_buffer *out) {
    tp_midi song = {.division = MIDI_TICKS * TP_TICKS_A_BEAT,
                    .beats = score->rhythm.beats_a_bar,
                    .beat_unit = 4,
                    .has_key = true,
                    .minor = score->key.minor,
                    .sharps = tp_key_sharps(score->key)};
    bool ok = TP_PUSH(song.tempi, (tp_tempo_change){0, (uint32_t)fmin(6e7 / score->rhythm.tempo, 0xFFFFFF)});
    for (int voice = 0;
         ok && voice < score->voices && (ok = TP_PUSH(song.tracks, (tp_midi_track){.program = CHOIR}));
         voice++) {
        tp_midi_track *track = &song.tracks.items[voice];
        memcpy(track->name, tp_choice_at(TP_VOICE_NAMES, voice).text, sizeof "S");
        for (size_t i = 0; ok && i < notation->voices[voice].count; i++) {
            const tp_written *note = &notation->voices[voice].items[i];
            if (note->tied_back && track->count)
                track->items[track->count - 1].off += MIDI_TICKS * note->ticks;
            else if (note->midi)
                ok = TP_PUSH(*track,
                             (tp_midi_note){MIDI_TICKS * note->tick, MIDI_TICKS * (note->tick + note->ticks),
                                            note->midi, VELOCITY, voice, 0});
        }
    }
    tp_midi_encode(&song, out);
    out->failed = out->failed || !ok;
    tp_midi_free(&song);
}

bool tp_score_write(const tp_score *score, const char *title, const char *path, tp_error *error) {
    const char *extension = strrchr(tp_path_name(path), '.');
    const int format = extension ? tp_choice_index(TP_SCORE_EXTENSIONS, extension) : -1;
    if (format < 0)
        return tp_fail(error, "%s: a score is written as .mid, .musicxml or .ly", path);
    if (!score->parts.count)
        return tp_fail(error, "%s: no notes were heard, so there is no score to write", path);
    tp_notation notation;
    tp_buffer text = {0}, shown = {0};
    tp_buffer_printable(&shown, title);
    bool ok = tp_notate(score, &notation, error);
    if (ok && format < 2)
        write_midi(score, &notation, &text);
    else if (ok)
        (format < 4 ? tp_write_musicxml : tp_write_lilypond)(score, &notation, tp_buffer_string(&shown),
                                                             &text);
    ok = ok && tp_file_write(path, &text, error);
    tp_notation_free(&notation);
    tp_buffer_free(&text);
    tp_buffer_free(&shown);
    return ok;
}
