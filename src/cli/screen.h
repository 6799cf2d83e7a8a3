#pragma once

#include "cli/cli.h"

#define SCREEN_FLAGS                                                                                         \
    { "ascii", NULL, "draw with ASCII alone", NULL }

/* Opens the screen on those recordings, with the invocation's flags. */
bool cli_show(invocation *call, char *const *paths, size_t count);
