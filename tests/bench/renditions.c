#include "bench/bench.h"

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
