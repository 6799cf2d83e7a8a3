#pragma once

/* Recordings in folders, seen without opening them for work. */

#include "base/array.h"
#include "document/studies.h"
#include "io/index.h"

typedef struct {
    char *path;
    bool folder;
} archive_entry;

typedef TP_LIST(archive_entry) archive_list;

/* By its extension. */
bool archive_is_recording(const char *name);

/* Appends the folder's own folders and then its recordings, told by extension, each in natural order ("2"
 * before "10"). Hidden ones are left out. */
bool archive_read(const char *folder, archive_list *list, tp_error *error);
void archive_free(archive_list *list);

typedef struct {
    double duration_s;
    bool estimated; /* as the header has it, for a file that has not been decoded */
    size_t labels;
} archive_summary;

const archive_summary *study_summary(studies *all, const char *path);
