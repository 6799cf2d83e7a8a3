#include "base/numbers.h"
#include "base/random.h"
#include "bench/bench.h"
#include "io/midi.h"

void bench_score(void) {
    enum { CHORDS = 160, IN_A_CHORALE = 80 };
    const sound s = silence_of(0.75 * CHORDS, 44100);
    tp_random random = {1};
    tp_midi_note notes[2][CHORDS];
    for (int i = 0; i < CHORDS; i++) {
        const int root = (int)tp_random_between(&random, 43, 55),
                  pitches[] = {root + 24, root + 16, root + 7, root};
        for (int voice = 0; voice < 4; voice++)
            add_tone(s, (tp_span){0.75 * i, 0.75 * (i + 1)}, tp_cents_to_hz(100.0 * pitches[voice]), 0.12,
                     10);
        for (int voice = 0; voice < 2; voice++)
            notes[voice][i] = (tp_midi_note){i, i + 1, pitches[3 * voice], 80, voice, 0};
    }
    add_noise(s, 0.01, 1);
    write_sound("chorale.wav", s, 0, 1);
    tp_midi_track tracks[] = {{"S", 0, notes[0], IN_A_CHORALE, 0}, {"B", 0, notes[1], IN_A_CHORALE, 0}};
    check_ok(tp_midi_write(&(tp_midi){.division = 1, .tracks = {tracks, 2, 0}}, "two.mid", &error));
    report("harmonising 80 chords", 1000 * cost_of(5, "\"$TROPOS\" harmonize two.mid -o four.mid").wall_s,
           "ms", 100);
    report_least("transcribing two minutes, against real time",
                 0.75 * CHORDS /
                     cost_of(3, "\"$TROPOS\" transcribe --no-cache chorale.wav >/dev/null").wall_s,
                 "x", 50);
}
