#pragma once

#include "io/table.h"
#include "tropos/labels.h"

#define TP_LABEL_COLUMNS "tier,start,end,label"

/* Adds a row a label to a table of those columns. */
void tp_labels_tabulate(const tp_labels *labels, tp_table *table);
