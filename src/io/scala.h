#pragma once

#include "tropos/scale.h"

/* May cut up the text. Errors begin "line N". */
bool tp_scala_parse(char *text, tp_scale *scale, tp_error *error);
