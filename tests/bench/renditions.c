#include "bench/bench.h"
#include "support/screen.h"

void bench_switching(void) {
    static const double tune[] = {5700, 6100, 5900, 6400, 6200, 5700, 6600, 6100, 5900, 6400, 5700, 6200};
    write_sound("a.wav", melody_of(tune, TP_COUNT(tune), 0.7), 0, 1);
    write_sound("b.wav", melody_of(tune, TP_COUNT(tune), 1), 0, 1);
    sink_start();
    session s = session_start("$TROPOS a.wav b.wav");
    session_key(&s, "4");
    session_settle(&s);
    session_key(&s, " ");
    for (int i = 0; i < 8; i++) {
        session_watch(&s, 0.6);
        session_key(&s, i < 7 ? "t" : " ");
    }
    const sound heard = sink_heard();
    size_t quiet = 0, longest = 0, loud = 0;
    for (size_t i = 0; i < heard.count; i++) {
        const bool sounds = fabsf(heard.samples[i]) > 0.005F;
        longest = sounds && loud ? tp_max_size(longest, quiet) : longest;
        quiet = sounds ? 0 : quiet + 1;
        loud += sounds;
    }
    report_least("sound recorded over seven switches", (double)loud / heard.rate_hz, "s", 3);
    report("the longest silence in it", 1000.0 * (double)longest / heard.rate_hz, "ms", 10);
    session_end(&s);
}

void bench_renditions(void) {
    write_long_recording("five.wav", 300);
    shell("sox five.wav other.wav speed 1.07 pad 1 0 repeat 1 trim 0 300");
    report("two recordings of five minutes, from cold to aligned",
           cost_of(3, "\"$TROPOS\" align --no-cache five.wav other.wav >/dev/null").wall_s, "s", 2);
    write_long_recording("hour.wav", 3600);
    shell("sox hour.wav -r 16000 slower.wav speed 0.97 && \"$TROPOS\" align hour.wav slower.wav >/dev/null");
    const cost hours = cost_of(2, "\"$TROPOS\" align hour.wav slower.wav >/dev/null");
    report("an hour against an hour, the features cached", hours.wall_s, "s", 5);
    report("  memory", hours.peak_mb, "MB", 300);
}
