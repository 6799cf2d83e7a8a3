#!/bin/sh
# Prints the C source of tp_assets (see src/base/assets.h) for the files named.
set -eu

echo '#include "base/assets.h"'
number=0
for file; do
    number=$((number + 1))
    echo "static const unsigned char asset_${number}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
done
echo 'const tp_asset tp_assets[] = {'
number=0
for file; do
    number=$((number + 1))
    echo "{\"${file#assets/}\", (const char *)asset_$number, sizeof asset_$number - 1},"
done
echo '{0, 0, 0}};'
