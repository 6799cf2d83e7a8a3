#pragma once

/* Where the user's files go, by the XDG base directory rules. */

#include "base/buffer.h"

typedef enum { PLACE_CONFIG, PLACE_DATA, PLACE_STATE, PLACE_CACHE } place_kind;

/* Appends the path of `name` in Tropos's folder of that kind. False if there is no home to find it from. */
bool place_path(place_kind kind, const char *name, tp_buffer *path);

/* Appends the path made absolute, its folder's links resolved. The file itself need not exist. */
void place_absolute(const char *path, tp_buffer *absolute);

/* The same as place_path, but it gives the path, and NULL unless there is such a file. */
const char *place_existing(place_kind kind, const char *name, tp_buffer *path);
