#include "play/demo.h"

#include "base/assets.h"
#include "base/numbers.h"
#include "base/parse.h"
#include "base/text.h"
#include "io/audio_writer.h"
#include "io/labels.h"
#include "play/singer.h"

#include <string.h>

enum { MOST_WORDS = 16, MOST_LINES = 64 };

static const double BREATH_BEATS = 2, RUBATO = 0.14, WANDER_CENTS = 7;

typedef struct {
    const char *words[MOST_WORDS];
    size_t count;
} score_line;

typedef struct {
    score_line lines[MOST_LINES];
    size_t count;
} score;

typedef struct {
    const score *score;
    double tonic_hz, beat_s;
    singer singer;
    tp_labels labels;
} performance;

static void split_score(char *text, score *s) {
    s->count = 0;
    for (char *rest; s->count < MOST_LINES && (rest = tp_next_line(&text));) {
        score_line line = {0};
        while (line.count < MOST_WORDS && (line.words[line.count] = tp_next_word(&rest)))
            line.count++;
        if (line.count > 1 && line.words[0][0] != '#')
            s->lines[s->count++] = line;
    }
}

static const score_line *find_line(const score *s, const char *kind, const char *name) {
    for (const score_line *line = s->lines; line < s->lines + s->count; line++)
        if (strcmp(line->words[0], kind) == 0 && (!name || strcmp(line->words[1], name) == 0))
            return line;
    return NULL;
}

static double time_sung(const performance *p) {
    return round((double)p->singer.sound.count * 1000 / SINGER_RATE_HZ) / 1000;
}

static bool sing_motif(performance *p, const char *name, tp_error *error) {
    const score_line *motif = find_line(p->score, "motif", name), *scale = find_line(p->score, "scale", NULL);
    if (!motif || !scale)
        return tp_fail(error, "the demo's score lacks a scale or the motif \"%s\"", name);
    const double start_s = time_sung(p);
    for (size_t i = 3; i < motif->count; i++) {
        const char *note = motif->words[i];
        const size_t degree = (size_t)(note[0] - '0');
        double beats = 1, cents;
        if (degree + 1 >= scale->count || !tp_parse_number(scale->words[degree + 1], &cents) ||
            (note[1] && !tp_parse_number(note + 2, &beats)))
            return tp_fail(error, "the demo's score has a bad note, \"%s\"", note);
        cents += tp_random_between(&p->singer.random, -WANDER_CENTS, WANDER_CENTS);
        beats *= 1 + tp_random_between(&p->singer.random, -RUBATO, RUBATO);
        if (!singer_sing(&p->singer, (sung_note){p->tonic_hz * exp2(cents / TP_OCTAVE_CENTS),
                                                 beats * p->beat_s, motif->words[2][0], i == 3}))
            return tp_fail_memory(error);
    }
    return tp_labels_add(&p->labels, 0, (tp_span){start_s, time_sung(p)}, name, error);
}

static bool perform(performance *p, tp_error *error) {
    const sung_note breath = {.length_s = BREATH_BEATS * p->beat_s};
    bool ok =
        tp_labels_add_tier(&p->labels, TP_DEFAULT_TIER, false, error) && singer_sing(&p->singer, breath);
    for (const score_line *line = p->score->lines; line < p->score->lines + p->score->count; line++) {
        if (strcmp(line->words[0], "verse") != 0)
            continue;
        for (size_t i = 1; ok && i < line->count; i++)
            ok = sing_motif(p, line->words[i], error);
        ok = ok && (singer_sing(&p->singer, breath) || tp_fail_memory(error));
    }
    return ok;
}

static bool write_rendition(const score *s, const score_line *rendition, const char *sound_path,
                            tp_error *error) {
    performance p = {.score = s, .singer = {.random = {(uint64_t)(rendition - s->lines)}}};
    if (rendition->count != 4 || !tp_parse_number(rendition->words[2], &p.tonic_hz) ||
        !tp_parse_number(rendition->words[3], &p.beat_s))
        return tp_fail(error, "the demo's score has a bad rendition");
    tp_buffer label_path = {0};
    tp_buffer_format(&label_path, "%.*s.txt", (int)tp_path_stem_length(sound_path), sound_path);
    tp_audio_writer writer;
    const bool ok =
        tp_buffer_ok(&label_path, error) && perform(&p, error) && tp_file_make_parents(sound_path, error) &&
        (tp_file_exists(label_path.data) || tp_labels_write(&p.labels, label_path.data, NULL, error)) &&
        tp_audio_writer_open(sound_path, SINGER_RATE_HZ, 1, &writer, error) &&
        tp_audio_writer_close(
            &writer, tp_audio_writer_add(&writer, p.singer.sound.items, p.singer.sound.count, error), error);
    tp_buffer_free(&label_path);
    tp_labels_free(&p.labels);
    free(p.singer.sound.items);
    return ok;
}

bool demo_write(const char *folder, tp_buffer *paths, tp_error *error) {
    char *text = strdup(tp_asset_named("demo-chant.txt").data);
    if (!text)
        return tp_fail_memory(error);
    score s;
    split_score(text, &s);
    bool ok = true;
    for (const score_line *line = s.lines; ok && line < s.lines + s.count; line++) {
        if (strcmp(line->words[0], "rendition") != 0)
            continue;
        const size_t start = paths->size;
        tp_buffer_format(paths, "%s/%s.flac", folder, line->words[1]);
        tp_buffer_char(paths, '\0');
        ok = tp_buffer_ok(paths, error) &&
             (tp_file_exists(paths->data + start) || write_rendition(&s, line, paths->data + start, error));
    }
    free(text);
    return ok;
}
