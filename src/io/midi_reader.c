#include "io/bytes.h"
#include "io/file.h"
#include "io/midi.h"

#include <stdio.h>
#include <string.h>

enum {
    CHANNELS = 16,
    KEYS = 128,
    MOST_NOTES = 1000000,
    MOST_TRACKS = 4096,
    SYSEX = 0xF0,
    ESCAPE = 0xF7,
    PRESSURE = 0xD0,
    RIFF_HEADER = 20
};

typedef struct {
    tp_midi *song;
    size_t notes;
    bool clock_time; /* the division was in frames, so tempi mean nothing */
    /* Of the chunk being read. */
    int64_t tick;
    char name[sizeof(((tp_midi_track *)NULL)->name)];
    int programs[CHANNELS];
    size_t track_of[CHANNELS];         /* from 1; 0 until the channel has a note */
    uint32_t sounding[CHANNELS][KEYS]; /* likewise */
} reader;

static bool take_length(tp_bytes *bytes, size_t *value, tp_error *error) {
    *value = 0;
    for (int i = 0; i < 4; i++) {
        const size_t byte = (size_t)tp_bytes_big(bytes, 1);
        *value = *value << 7 | (byte & 0x7F);
        if (byte < 0x80)
            return true;
    }
    return tp_fail(error, "a time or a length runs past four bytes");
}

static void end_note(reader *r, int channel, int key) {
    if (r->sounding[channel][key])
        r->song->tracks.items[r->track_of[channel] - 1].items[r->sounding[channel][key] - 1].off = r->tick;
    r->sounding[channel][key] = 0;
}

static bool start_note(reader *r, int channel, int key, int velocity, tp_error *error) {
    if (++r->notes > MOST_NOTES || (!r->track_of[channel] && r->song->tracks.count == MOST_TRACKS))
        return tp_fail(error, "more than the limit of a million notes or %d tracks", MOST_TRACKS);
    if (!r->track_of[channel]) {
        tp_midi_track track = {.program = r->programs[channel]};
        memcpy(track.name, r->name, sizeof track.name);
        if (!TP_PUSH(r->song->tracks, track))
            return tp_fail_memory(error);
        r->track_of[channel] = r->song->tracks.count;
    }
    tp_midi_track *track = &r->song->tracks.items[r->track_of[channel] - 1];
    if (!TP_PUSH(*track, (tp_midi_note){r->tick, r->tick, key, velocity, channel, 0}))
        return tp_fail_memory(error);
    r->sounding[channel][key] = (uint32_t)track->count;
    return true;
}

static bool take_meta(reader *r, int kind, tp_bytes data, tp_error *error) {
    tp_midi *song = r->song;
    if (kind == TP_META_NAME)
        snprintf(r->name, sizeof r->name, "%.*s",
                 (int)(data.left < sizeof r->name ? data.left : sizeof r->name), (const char *)data.at);
    if (kind == TP_META_METRE && !song->beats && data.left >= 2 && data.at[1] <= 6) {
        song->beats = data.at[0];
        song->beat_unit = 1 << data.at[1];
    }
    if (kind == TP_META_KEY && !song->has_key && data.left >= 2) {
        song->has_key = true;
        song->sharps = data.at[0] < 0x80 ? data.at[0] : data.at[0] - 0x100;
        song->minor = data.at[1] != 0;
    }
    if (kind != TP_META_TEMPO || data.left < 3 || r->clock_time)
        return true;
    const tp_tempo_change change = {r->tick, (uint32_t)tp_bytes_big(&data, 3)};
    /* Only one track should have tempi. Any that would go back in time are another's copy. */
    return !change.us_a_quarter ||
           (song->tempi.count && song->tempi.items[song->tempi.count - 1].tick > r->tick) ||
           TP_PUSH(song->tempi, change) || tp_fail_memory(error);
}

static bool take_message(reader *r, int status, tp_bytes *bytes, tp_error *error) {
    const int kind = status & 0xF0, channel = status & 0x0F, first = (int)tp_bytes_big(bytes, 1),
              second = kind == TP_MIDI_PROGRAM || kind == PRESSURE ? 0 : (int)tp_bytes_big(bytes, 1);
    if (first >= KEYS || second >= KEYS)
        return tp_fail(error, "a status byte stands where data should");
    if (kind == TP_MIDI_PROGRAM)
        r->programs[channel] = first;
    if (kind == TP_MIDI_ON || kind == TP_MIDI_OFF)
        end_note(r, channel, first);
    return kind != TP_MIDI_ON || !second || start_note(r, channel, first, second, error);
}

static bool take_track(reader *r, tp_bytes bytes, tp_error *error) {
    *r = (reader){.song = r->song, .notes = r->notes, .clock_time = r->clock_time};
    for (int running = 0; bytes.left;) {
        size_t delta, size;
        if (!take_length(&bytes, &delta, error))
            return false;
        r->tick += (int64_t)delta;
        const int status = bytes.left && *bytes.at < 0x80 ? running : (int)tp_bytes_big(&bytes, 1);
        const int kind = status == TP_MIDI_META ? (int)tp_bytes_big(&bytes, 1) : -1;
        if (kind == TP_META_END)
            break;
        if (!bytes.overrun && (!status || (status > SYSEX && status != ESCAPE && kind < 0)))
            return tp_fail(error,
                           status ? "an event of an unknown kind" : "data comes before any status byte");
        const bool ok = status >= SYSEX ? take_length(&bytes, &size, error) &&
                                              take_meta(r, kind, tp_bytes_take(&bytes, size), error)
                                        : take_message(r, running = status, &bytes, error);
        if (!ok || bytes.overrun)
            return ok && tp_fail(error, "it ends in the middle of an event");
    }
    for (int i = 0; i < CHANNELS * KEYS; i++)
        end_note(r, i / KEYS, i % KEYS);
    return true;
}

static bool take_song(tp_bytes bytes, tp_midi *song, tp_error *error) {
    if (tp_bytes_match(&bytes, "RIFF"))
        tp_bytes_take(&bytes, RIFF_HEADER - 4);
    if (!tp_bytes_match(&bytes, "MThd"))
        return tp_fail(error, "not a MIDI file");
    tp_bytes header = tp_bytes_take(&bytes, (size_t)tp_bytes_big(&bytes, 4));
    const int type = (int)tp_bytes_big(&header, 2), tracks = (int)tp_bytes_big(&header, 2),
              division = (int)tp_bytes_big(&header, 2);
    reader r = {.song = song, .clock_time = division >= 0x8000};
    song->division = r.clock_time ? (0x100 - (division >> 8)) * (division & 0xFF) : division;
    if (header.overrun || !song->division)
        return tp_fail(error,
                       header.overrun ? "the header is cut short" : "the header gives no ticks to a quarter");
    if (type > 1)
        return tp_fail(error, "MIDI type %d; types 0 and 1 are read", type);
    if (r.clock_time &&
        !TP_PUSH(song->tempi, (tp_tempo_change){0, 1000000})) /* a quarter stands for a second */
        return tp_fail_memory(error);
    for (int number = 1; number <= tracks;) {
        const bool is_track = tp_bytes_match(&bytes, "MTrk");
        tp_bytes_take(&bytes, is_track ? 0 : 4);
        const tp_bytes chunk = tp_bytes_take(&bytes, (size_t)tp_bytes_big(&bytes, 4));
        if (bytes.overrun)
            return tp_fail(error, "cut short in track %d of %d", number, tracks);
        if (is_track && !take_track(&r, chunk, error))
            return tp_fail_in(error, "track %d", number);
        number += is_track;
    }
    return true;
}

bool tp_midi_parse(const char *data, size_t size, tp_midi *song, tp_error *error) {
    *song = (tp_midi){0};
    if (take_song((tp_bytes){(const uint8_t *)data, size, false}, song, error))
        return true;
    tp_midi_free(song);
    return false;
}

bool tp_midi_read(const char *path, tp_midi *song, tp_error *error) {
    *song = (tp_midi){0};
    tp_buffer file = {0};
    const bool ok = tp_file_read(path, &file, error) &&
                    (tp_midi_parse(file.data, file.size, song, error) || tp_fail_in(error, "%s", path));
    tp_buffer_free(&file);
    return ok;
}
