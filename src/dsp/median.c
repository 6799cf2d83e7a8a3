#include "dsp/median.h"

#include "base/numbers.h"

/* Hoare's selection: afterwards nothing before `wanted` is greater, and nothing after it less. */
static void select_in_place(float *values, ptrdiff_t count, ptrdiff_t wanted) {
    for (ptrdiff_t low = 0, high = count - 1; low < high;) {
        const float pivot = values[wanted];
        ptrdiff_t left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (pivot < values[right])
                right--;
            if (left <= right) {
                const float held = values[left];
                values[left++] = values[right];
                values[right--] = held;
            }
        }
        if (right < wanted)
            low = left;
        if (wanted < left)
            high = right;
    }
}

float tp_quantile(float *values, size_t count, double share) {
    if (!count)
        return 0;
    const double position = share * (double)(count - 1);
    const size_t below = tp_index(position, count - 1);
    select_in_place(values, (ptrdiff_t)count, (ptrdiff_t)below);
    if (position <= (double)below || below + 1 == count)
        return values[below];
    float above = values[below + 1];
    for (size_t i = below + 2; i < count; i++)
        above = tp_minf(above, values[i]);
    return values[below] + (float)(position - (double)below) * (above - values[below]);
}

/* Swaps one value of a sorted window for another, without branches so that it vectorises. */
static void replace_sorted(const float *window, size_t size, float leaving, float entering, float *next) {
    float kept[2 * TP_MAX_MEDIAN_RADIUS + 3];
    kept[0] = -INFINITY;
    for (size_t i = 0; i + 1 < size; i++) {
        const float here = window[i], after = window[i + 1];
        kept[i + 1] = here < leaving ? here : after;
    }
    kept[size] = INFINITY;
    for (size_t i = 0; i < size; i++)
        next[i] = tp_maxf(kept[i], tp_minf(kept[i + 1], entering));
}

void tp_median_filter(const float *values, size_t count, size_t stride, size_t radius, float *medians) {
    if (!count)
        return;
    radius = tp_min_size(radius, TP_MAX_MEDIAN_RADIUS);
    const size_t size = 2 * radius + 1;
    float window[2 * TP_MAX_MEDIAN_RADIUS + 1];
    for (size_t i = 0; i < TP_MAX_MEDIAN_RADIUS * 2 + 1; i++)
        window[i] = values[0];
    for (size_t i = 0; i < count + radius; i++) {
        const float entering = values[tp_min_size(i, count - 1) * stride];
        replace_sorted(window, size, values[tp_less(i, size) * stride], entering, window);
        if (i >= radius)
            medians[(i - radius) * stride] = window[radius];
    }
}
