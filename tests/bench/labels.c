#include "bench/bench.h"

void bench_labels(void) {
    write_long_recording("hour.wav", 3600);
    shell("awk 'BEGIN { for (i = 0; i < 20000; i++) printf \"%%.2f\\t%%.2f\\tword%%d\\n\", i * .18, (i + 1) "
          "* .18, i %% 500 }' >hour.txt");
    session s = session_start("$TROPOS hour.wav");
    session_settle(&s);
    session_key(&s, ":goto 1800.1\r");
    session_settle(&s);
    static const char *const edits[] = {"m", ".", "J", ":name new\r", "x", "u", "U"};
    double slowest_s = 0;
    for (size_t i = 0; i < 10 * TP_COUNT(edits); i++) {
        if (i % TP_COUNT(edits) == 0)
            session_key(&s, ":goto +0.9\r");
        session_watch(&s, 0.1);
        slowest_s = fmax(slowest_s, session_key(&s, edits[i % TP_COUNT(edits)]));
    }
    report("an edit among 20,000 labels to its frame, slowest of 70", 1000 * slowest_s, "ms", 16);
    session_end(&s);
}
