#pragma once

/* The files of assets/, compiled in. */

#include <stddef.h>

typedef struct {
    const char *name; /* as under assets/ */
    const char *data; /* followed by a NUL */
    size_t size;
} tp_asset;

/* Written by src/make/embed-assets.sh. The last row is all zeros. */
extern const tp_asset tp_assets[];

/* An unknown name gives an empty asset. */
tp_asset tp_asset_named(const char *name);
