#pragma once

/* The edits of labels. Each is one undoable step, and changes nothing if it fails. */

#include "base/frames.h"
#include "document/document.h"

/* An empty tier stands in where the document has none yet; the first edit makes it real. */
const tp_tier *document_tier(const document *doc, size_t tier);

bool edit_add(document *doc, size_t tier, tp_span span, const char *text, tp_error *error);
bool edit_rename(document *doc, size_t tier, size_t label, const char *text, tp_error *error);
/* Removes labels first to end - 1. */
bool edit_remove(document *doc, size_t tier, tp_range labels, tp_error *error);

/* A boundary. It splits the segment that it falls in, and in a gap it starts a segment that runs to the next
 * one or to the end. In a tier of points it is a point. */
bool edit_mark(document *doc, size_t tier, double time_s, tp_error *error);
