#pragma once

#include "ui/app.h"

/* Lists a folder's recordings, to filter, hear and open. */
bool folder_show(app *a, const char *path, tp_error *error);
