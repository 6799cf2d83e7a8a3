#include "dsp/linear.h"

#include "base/numbers.h"
#include "base/parallel.h"
#include "base/random.h"
#include "dsp/kernels.h"

#include <string.h>

enum { ITERATIONS = 24 };

static const float NEGLIGIBLE = 1e-3F; /* of a row's length, left once the rows before it are taken out */

static void add_scaled(float *restrict sum, const float *restrict row, float gain, size_t count) {
    for (size_t i = 0; i < count; i++)
        sum[i] += gain * row[i];
}

/* Gram-Schmidt. Rows that add nothing are dropped. */
static void orthonormalise(tp_frames *rows) {
    const tp_kernels *kernels = tp_kernels_best();
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++) {
        float *row = memmove(tp_frame(rows, kept), tp_frame(rows, i), rows->width * sizeof(float));
        const float before = sqrtf(kernels->dot(row, row, rows->width));
        for (size_t k = 0; k < kept; k++)
            add_scaled(row, tp_frame(rows, k), -kernels->dot(row, tp_frame(rows, k), rows->width),
                       rows->width);
        const float length = sqrtf(kernels->dot(row, row, rows->width));
        if (!(length > NEGLIGIBLE * before))
            continue;
        for (size_t k = 0; k < rows->width; k++)
            row[k] /= length;
        kept++;
    }
    rows->count = kept;
}

typedef struct {
    const tp_frames *left, *right;
    tp_frames *product;
} multiplying;

/* A row of left times the transpose of right. */
static bool dot_row(void *context, size_t row, tp_error *error) {
    (void)error;
    const multiplying *job = context;
    const tp_kernels *kernels = tp_kernels_best();
    for (size_t k = 0; k < job->right->count; k++)
        tp_frame(job->product, row)[k] =
            kernels->dot(tp_frame(job->left, row), tp_frame(job->right, k), job->left->width);
    return true;
}

/* Subspace iteration on the products of the rows, since there are far fewer rows than columns. */
bool tp_principal_axes(const tp_frames *data, size_t most, const tp_run *run, tp_frames *axes,
                       tp_error *error) {
    const size_t rows = data->count, count = tp_min_size(most, rows);
    tp_frames gram = {0}, mixes = {0}, next = {0};
    *axes = (tp_frames){0};
    bool ok = tp_frames_create(0, 1, rows, rows, &gram, error) &&
              tp_frames_create(0, 1, count, rows, &mixes, error) &&
              tp_frames_create(0, 1, count, rows, &next, error) &&
              tp_parallel(rows, dot_row, &(multiplying){data, data, &gram}, run, error);
    tp_random random = {1};
    for (size_t i = 0; ok && i < count * rows; i++)
        mixes.values[i] = (float)tp_random_between(&random, -1, 1);
    for (int pass = 0; ok && pass < ITERATIONS && count < rows; pass++) {
        for (size_t i = 0; i < mixes.count; i++)
            dot_row(&(multiplying){&mixes, &gram, &next}, i, error);
        memcpy(mixes.values, next.values, mixes.count * rows * sizeof(float));
        orthonormalise(&mixes);
    }
    ok = ok && tp_frames_create(0, 1, mixes.count, data->width, axes, error);
    for (size_t i = 0; ok && i < mixes.count; i++)
        for (size_t k = 0; k < rows; k++)
            add_scaled(tp_frame(axes, i), tp_frame(data, k), tp_frame(&mixes, i)[k], data->width);
    orthonormalise(axes);
    tp_frames_free(&gram);
    tp_frames_free(&mixes);
    tp_frames_free(&next);
    return ok;
}

/* By Cholesky's factor, kept in the lower triangle. */
void tp_solve_positive(tp_frames *matrix, tp_frames *sides) {
    const tp_kernels *kernels = tp_kernels_best();
    for (size_t i = 0; i < matrix->count; i++) {
        float *row = tp_frame(matrix, i), *side = tp_frame(sides, i);
        for (size_t k = 0; k < i; k++) {
            row[k] = (row[k] - kernels->dot(row, tp_frame(matrix, k), k)) / tp_frame(matrix, k)[k];
            add_scaled(side, tp_frame(sides, k), -row[k], sides->width);
        }
        row[i] = sqrtf(tp_maxf(row[i] - kernels->dot(row, row, i), 1e-9F));
        for (size_t k = 0; k < sides->width; k++)
            side[k] /= row[i];
    }
    for (size_t i = matrix->count; i-- > 0;) {
        for (size_t k = 0; k < sides->width; k++)
            tp_frame(sides, i)[k] /= tp_frame(matrix, i)[i];
        for (size_t k = 0; k < i; k++)
            add_scaled(tp_frame(sides, k), tp_frame(sides, i), -tp_frame(matrix, i)[k], sides->width);
    }
}
