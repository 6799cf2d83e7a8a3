#pragma once

#include "tropos/pitch.h"

/* Ness 3.4: unvoices every stretch of 100 ms or more that stays `below_db` under the loudest frame. */
void tp_prune_silence(tp_track *track, double below_db);
