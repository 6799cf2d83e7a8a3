#include "contour/vocabulary.h"

#include "base/array.h"

#include <string.h>

typedef struct {
    const char *text;
    size_t label;
} use;

static int compare_uses(const void *left, const void *right) {
    return strcmp(((const use *)left)->text, ((const use *)right)->text);
}

bool tp_vocabulary_of(const tp_tier *tier, tp_vocabulary *vocabulary, tp_error *error) {
    *vocabulary = (tp_vocabulary){tp_alloc(tier->count, sizeof(tp_sign), error), 0,
                                  tp_alloc(tier->count, sizeof(size_t), error)};
    use *uses = tp_alloc(tier->count, sizeof *uses, error);
    tp_ranked *runs =
        tp_alloc(tier->count, sizeof *runs, error); /* of equal texts: where each starts, and its length */
    const bool ok = vocabulary->signs && vocabulary->sign_of && uses && runs;
    size_t named = 0;
    for (size_t i = 0; ok && i < tier->count; i++) {
        vocabulary->sign_of[i] = TP_NONE;
        if (*tier->items[i].text)
            uses[named++] = (use){tier->items[i].text, i};
    }
    if (named)
        qsort(uses, named, sizeof *uses, compare_uses);
    for (size_t i = 0; i < named; i++) {
        if (!i || compare_uses(&uses[i - 1], &uses[i]) != 0)
            runs[vocabulary->count++].index = i;
        runs[vocabulary->count - 1].key--;
    }
    tp_rank(runs, vocabulary->count);
    for (size_t sign = 0; ok && sign < vocabulary->count; sign++) {
        vocabulary->signs[sign] = (tp_sign){uses[runs[sign].index].text, (size_t)-runs[sign].key};
        for (size_t i = 0; i < vocabulary->signs[sign].uses; i++)
            vocabulary->sign_of[uses[runs[sign].index + i].label] = sign;
    }
    free(uses);
    free(runs);
    if (!ok)
        tp_vocabulary_free(vocabulary);
    return ok;
}

void tp_vocabulary_free(tp_vocabulary *vocabulary) {
    free(vocabulary->signs);
    free(vocabulary->sign_of);
    *vocabulary = (tp_vocabulary){0};
}
