#pragma once

/* Moments that the user has tied together. Each is kept in one of the two sidecars, and holds whichever
 * recording is the reference. */

#include "document/renditions.h"

/* Appends them as tp_time_pair, oldest first. */
void pins_pack(rendition_pair pair, tp_buffer *pins);

bool edit_pin(rendition_pair pair, tp_time_pair pin, tp_error *error);
/* Removes the one nearest that time of the reference. `holder` gets the document that can undo it. */
bool edit_unpin(rendition_pair pair, double time_s, document **holder, tp_error *error);
