#include "contour/contours.h"
#include "base/clock.h"
#include "bench/bench.h"
#include "contour/search.h"

enum { SEGMENTS = 5000, PAIRED = 1000, KERNEL_POINTS = 64 };

static double distances_s(const tp_track *track, const tp_span *spans, size_t count, size_t queries) {
    tp_contours *contours =
        tp_contours_create(&(tp_segments){track, spans, count}, 1, tp_similarity_defaults(), &error);
    float *distances = keep(calloc(queries * count, sizeof *distances));
    const double started_s = tp_now_s();
    check_ok(contours && tp_contours_distances(contours, 0, queries, NULL, distances, &error));
    const double took_s = tp_now_s() - started_s;
    tp_contours_free(contours);
    return took_s;
}

static double kernel_s(const tp_kernels *kernels, const tp_track *track) {
    tp_sequence lanes[TP_LANES];
    for (size_t lane = 0; lane < TP_LANES; lane++)
        lanes[lane] = (tp_sequence){track->hz + 100 * lane, track->hz, KERNEL_POINTS};
    tp_sequence_batch batch;
    check_ok(tp_batch_create(lanes, TP_LANES, &batch, &error));
    float row[TP_LANES * (KERNEL_POINTS + 1)], distances[TP_LANES];
    const double started_s = tp_now_s();
    for (size_t i = 0; i < 2000; i++)
        tp_warp_distances(kernels, lanes[i % TP_LANES], &batch, (tp_warp_costs){5, 1}, row, distances);
    tp_batch_free(&batch);
    return tp_now_s() - started_s;
}

void bench_contours(void) {
    tp_random random = {12};
    double *cents = keep(calloc(36000, sizeof *cents));
    for (size_t i = 0; i < 36000; i++)
        cents[i] = tp_random_below(&random, 10) ? tp_random_between(&random, 5700, 6900) : 0;
    const tp_track two_hours = track_of(cents, 36000, 0.2), hour = track_of(cents, 18000, 0.2);
    tp_span *spans = keep(calloc(SEGMENTS, sizeof *spans));
    for (size_t i = 0; i < SEGMENTS; i++) /* 1.4 s on average, as a sung word is */
        spans[i] = (tp_span){1.4 * (double)i, 1.4 * (double)i + tp_random_between(&random, 0.6, 2.2)};
    report("one segment against 5,000", 1000 * distances_s(&two_hours, spans, SEGMENTS, 1), "ms", 50);
    report("all pairs of 1,000", distances_s(&two_hours, spans, PAIRED, PAIRED), "s", 2);
    for (int transposed = 0; transposed < 2; transposed++) {
        tp_hits hits;
        const double started_s = tp_now_s();
        check_ok(
            tp_search_run(&(tp_search){(const tp_track *const[]){&hour}, 1, 0, {100, 102}, transposed, 20},
                          NULL, &hits, &error));
        report(transposed ? "the same at any pitch" : "a two-second passage in an hour",
               tp_now_s() - started_s, "s", 0.5);
        free(hits.items);
    }
    for (size_t i = 1; tp_kernels_available(i); i++)
        report_least(text_of("the %s warping kernel against the plain loop", tp_kernels_available(i)->name),
                     kernel_s(&tp_kernels_plain, &hour) / kernel_s(tp_kernels_available(i), &hour), "times",
                     tp_kernels_available(i + 1) ? 0 : 5);
}
