#pragma once

#include "base/buffer.h"

/* Sings each rendition of assets/demo-chant.txt into the folder, as NAME.flac with its labels in NAME.txt.
 * Files that are there already are left alone. Appends each recording's path and a NUL. */
bool demo_write(const char *folder, tp_buffer *paths, tp_error *error);
