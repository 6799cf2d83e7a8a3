#pragma once

/* What every trained model's file shares: a first line, names, matrices, and a checksum. */

#include "base/frames.h"
#include "base/text.h"
#include "io/bytes.h"

#define TP_MODEL_DAMAGED "the model is damaged or cut short"

void tp_model_begin(tp_buffer *out, const char *kind);
void tp_model_put_names(tp_buffer *out, const tp_word *names, size_t count);
/* Each row is scaled to whole numbers of that many bytes, from 1 to 4. */
void tp_model_put_matrix(tp_buffer *out, const tp_frames *matrix, size_t value_size);
void tp_model_end(tp_buffer *out);

/* Checks the kind, the format and the checksum, and gives what lies between. */
bool tp_model_open(const char *data, size_t size, const char *kind, tp_bytes *body, tp_error *error);
/* At least one. The caller frees them, even after failure, as with the matrix. */
bool tp_model_take_names(tp_bytes *body, tp_word **names, size_t *count, tp_error *error);
/* With `rows` 0, any number above that. */
bool tp_model_take_matrix(tp_bytes *body, size_t rows, size_t width, tp_frames *matrix, tp_error *error);
