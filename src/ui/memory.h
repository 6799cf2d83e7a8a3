#pragma once

/* What outlasts a run besides the user's work: their config file, and where they were in each recording. */

#include "ui/app.h"

/* Runs the config file, if there is one. It goes on past a bad line, and the error names each. */
bool app_configure(app *a, tp_error *error);
bool config_exists(void);

/* A place that is missing or damaged is passed over. */
void tab_recall(tab *t);
void tab_remember(const tab *t);
