
#include "bench/bench.h"

/* As many tracks as the makam collection has, of its mean length and hop. */
void bench_corpus(void) {
    write_long_recording("four.wav", 250);
    shell(
        "\"$TROPOS\" f0 four.wav | awk -F, 'NR > 1 && NR < 11000 { printf \"%%.4f,%%.1f\\n\", n++ * 0.0232, "
        "$2 }' | gzip >a.f0.csv.gz"
        " && { echo file,mode,tonic_hz; seq 600 | sed 's/.*/a.f0.csv.gz,rast,147/'; } >index.csv");
    report("600 pitch tracks of four minutes, theory against practice",
           cost_of(2, "\"$TROPOS\" corpus index.csv >/dev/null").wall_s, "s", 10);
}
