#pragma once

#include "io/table.h"
#include "tropos/labels.h"

#define TP_LABEL_COLUMNS "tier,start,end,label"

/* The whole table, in a buffer that holds nothing yet. */
void tp_labels_as_table(const tp_labels *labels, tp_table_format format, tp_buffer *out);

/* Adds a row a label to a table of those columns. */
void tp_labels_tabulate(const tp_labels *labels, tp_table *table);
