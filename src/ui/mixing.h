#pragma once

/* What the settings ask to be sounded. */

#include "play/programme.h"
#include "ui/tab.h"

typedef struct app app;

sound_mix mix_in_force(app *a);

enum { SOURCE_STUDIES = 3 };

/* Without its clicks. `held` gets the studies that it points into, or NULLs. */
sound_source source_in_force(app *a, tab *t, const void *held[SOURCE_STUDIES]);

/* Adds the tier's boundaries if clicks are on. The caller frees them. */
void source_add_clicks(const tab *t, sound_source *source);

/* Appends, for the title row, whatever about the sound is not as usual. */
void describe_mix(const app *a, tp_buffer *out);
