#include "io/model.h"

#include "base/array.h"
#include "base/numbers.h"

#include <string.h>
#include <zlib.h>

enum { FORMAT = 1, CHECKSUM_SIZE = 4 };

static const float GREATEST_VALUE = 1e9F;

void tp_model_begin(tp_buffer *out, const char *kind) {
    tp_buffer_format(out, "tropos-model %d %s\n", FORMAT, kind);
}

void tp_model_put_names(tp_buffer *out, const tp_word *names, size_t count) {
    tp_buffer_big(out, count, 4);
    for (size_t i = 0; i < count; i++) {
        tp_buffer_big(out, strlen(names[i].text), 1);
        tp_buffer_text(out, names[i].text);
    }
}

static double middle_of(size_t value_size) {
    return ldexp(1, 8 * (int)value_size - 1);
}

void tp_model_put_matrix(tp_buffer *out, const tp_frames *matrix, size_t value_size) {
    tp_buffer_big(out, matrix->count, 4);
    tp_buffer_big(out, matrix->width, 4);
    tp_buffer_big(out, value_size, 1);
    const double middle = middle_of(value_size);
    for (size_t i = 0; i < matrix->count; i++) {
        const float *row = tp_frame(matrix, i);
        float greatest = 1e-30F;
        for (size_t k = 0; k < matrix->width; k++)
            greatest = tp_maxf(greatest, fabsf(row[k]));
        uint32_t bits;
        memcpy(&bits, &greatest, sizeof bits);
        tp_buffer_big(out, bits, 4);
        for (size_t k = 0; k < matrix->width; k++)
            tp_buffer_big(out, (uint64_t)llround(middle + (middle - 1) * row[k] / greatest), value_size);
    }
}

void tp_model_end(tp_buffer *out) {
    tp_buffer_big(out, crc32_z(0, (const Bytef *)tp_buffer_string(out), out->size), CHECKSUM_SIZE);
}

bool tp_model_open(const char *data, size_t size, const char *kind, tp_bytes *body, tp_error *error) {
    tp_bytes all = {(const uint8_t *)data, size, false};
    if (!tp_bytes_match(&all, "tropos-model "))
        return tp_fail(error, "not a model that `tropos train` made");
    if (!tp_bytes_match(&all, "1 "))
        return tp_fail(error, "the model is of a later format; it needs a newer Tropos");
    if (!tp_bytes_match(&all, kind) || !tp_bytes_match(&all, "\n"))
        return tp_fail(error, "not a model for %s", kind);
    *body = tp_bytes_take(&all, tp_less(all.left, CHECKSUM_SIZE));
    return (tp_bytes_big(&all, CHECKSUM_SIZE) == crc32_z(0, (const Bytef *)data, size - CHECKSUM_SIZE) &&
            !all.overrun) ||
           tp_fail(error, TP_MODEL_DAMAGED);
}

bool tp_model_take_names(tp_bytes *body, tp_word **names, size_t *count, tp_error *error) {
    const size_t stated = (size_t)tp_bytes_big(body, 4);
    if (!stated || stated > body->left || stated > UINT16_MAX)
        return tp_fail(error, TP_MODEL_DAMAGED);
    if (!(*names = tp_alloc(stated, sizeof **names, error)))
        return false;
    for (*count = 0; *count < stated; ++*count) {
        const tp_bytes name = tp_bytes_take(body, (size_t)tp_bytes_big(body, 1));
        if (body->overrun || name.left >= sizeof(tp_word) || !tp_utf8_valid((const char *)name.at, name.left))
            return tp_fail(error, TP_MODEL_DAMAGED);
        memcpy((*names)[*count].text, name.at, name.left);
    }
    return true;
}

bool tp_model_take_matrix(tp_bytes *body, size_t rows, size_t width, tp_frames *matrix, tp_error *error) {
    const size_t count = (size_t)tp_bytes_big(body, 4), stated_width = (size_t)tp_bytes_big(body, 4),
                 value_size = (size_t)tp_bytes_big(body, 1);
    if (!count || (rows && count != rows) || stated_width != width || value_size < 1 || value_size > 4 ||
        count > body->left / (4 + width * value_size))
        return tp_fail(error, TP_MODEL_DAMAGED);
    if (!tp_frames_create(0, 1, count, width, matrix, error))
        return false;
    const double middle = middle_of(value_size);
    for (size_t i = 0; i < count; i++) {
        const uint32_t bits = (uint32_t)tp_bytes_big(body, 4);
        float greatest;
        memcpy(&greatest, &bits, sizeof greatest);
        if (!(fabsf(greatest) < GREATEST_VALUE))
            return tp_fail(error, TP_MODEL_DAMAGED);
        const double unit = greatest / (middle - 1);
        for (size_t k = 0; k < width; k++)
            tp_frame(matrix, i)[k] = (float)(((double)tp_bytes_big(body, value_size) - middle) * unit);
    }
    return true;
}
