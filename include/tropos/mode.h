#pragma once

/* The tonic and the mode of a melody. tropos-methods(7) describes the methods, and tropos(5) the files. */

#include "tropos/pitch.h"

typedef enum { TP_SYSTEM_MAKAM, TP_SYSTEM_ECHOS, TP_SYSTEM_RAGA } tp_mode_system;

/* One system's modes as theory describes them, and perhaps a trained model. Threads may share it. */
typedef struct tp_modes tp_modes;

/* `table_path` adds descriptions to the built-in ones, and `model_path` replaces any built-in model. Either
 * may be NULL. */
TP_API tp_modes *tp_modes_open(tp_mode_system system, const char *table_path, const char *model_path,
                               tp_error *error);
TP_API void tp_modes_close(tp_modes *modes);

typedef enum { TP_TONIC_BOTH, TP_TONIC_LAST_NOTE, TP_TONIC_TEMPLATE } tp_tonic_method;

typedef enum {
    TP_MODE_BEST,
    TP_MODE_THEORY, /* the descriptions alone, even where there is a model */
    TP_MODE_TANSEN, /* for ragas alone: Pandey et al. 2003 */
} tp_mode_method;

typedef struct {
    double tonic_hz; /* 0 to find it */
    tp_tonic_method tonic_method;
    tp_mode_method method;
    double drone_hz; /* from tp_drone_find, as evidence for a raga's Sa; 0 for none */
} tp_mode_options;

typedef struct {
    char name[48];
    double tonic_hz;
    double score; /* from 0 to 1 */
    bool learned; /* judged by a model, and not by theory alone */
} tp_mode_match;

typedef struct {
    tp_mode_match *items; /* best first; at least one */
    size_t count;
    bool close; /* the first two are too near to call */
} tp_mode_ranking;

TP_API tp_mode_options tp_mode_defaults(void);

/* The pitch class that a drone holds throughout, in no particular octave; 0 if there is none. */
TP_API bool tp_drone_find(const tp_audio *audio, const tp_run *run, double *hz, tp_error *error);

/* Each raga has the Sa that suits it best. Fails with "not enough to tell" where there is too little melody.
 */
TP_API bool tp_modes_rank(const tp_modes *modes, const tp_track *track, tp_mode_options options,
                          tp_mode_ranking *ranking, tp_error *error);
TP_API void tp_mode_ranking_free(tp_mode_ranking *ranking);
