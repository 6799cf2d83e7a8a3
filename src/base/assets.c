#include "base/assets.h"

#include <string.h>

tp_asset tp_asset_named(const char *name) {
    for (const tp_asset *asset = tp_assets; asset->name; asset++)
        if (strcmp(asset->name, name) == 0)
            return *asset;
    return (tp_asset){name, "", 0};
}
