#pragma once

/* The edits of whole tiers. Each is one undoable step. A new tier is the last. */

#include "document/document.h"

bool edit_add_tier(document *doc, const char *name, bool points, tp_error *error);
bool edit_rename_tier(document *doc, size_t tier, const char *name, tp_error *error);
bool edit_remove_tier(document *doc, size_t tier, tp_error *error);

/* Adds copies of the tiers. A name that is taken gets a number. */
bool edit_import(document *doc, const tp_labels *from, tp_error *error);

/* Fails if the path is that of the recording, or of a file that Tropos keeps the work in. */
bool document_may_write(const document *doc, const char *path, tp_error *error);

/* A view of the labels, or of one tier unless that is TP_NONE, with the recording's length and rate. */
tp_labels document_labels(const document *doc, size_t tier);
