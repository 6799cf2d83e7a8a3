#include "mode/sargam.h"

#include "mode/theory.h"

#include <stdio.h>
#include <string.h>

static const char LETTERS[] = "SrRgGmMPdDnN";
static const char *const NAME_ENDS[TP_SWARAS] = {"a", "e", "e",  "a",  "a", "a",
                                                 "a", "a", "ha", "ha", "i", "i"};

enum { RAGA, THAAT, AROHA, AVAROHA, PAKAD, VADI, SAMVADI, MOST_RAGAS = 2000 };

tp_word tp_swara_name(long swara) {
    const size_t class = tp_swara_class(swara);
    const long octave = (swara - (long)class) / TP_SWARAS;
    tp_word word;
    snprintf(word.text, sizeof word.text, "%.*s%c%.*s", (int)(octave < 0 ? -octave : 0), "....",
             LETTERS[class], (int)(octave > 0 ? octave : 0), "''''");
    return word;
}

static bool take_swara(const char **at, int *swara) {
    int octave = 0;
    for (; **at == '.' && octave > -2; ++*at)
        octave--;
    const char *letter = **at ? strchr(LETTERS, **at) : NULL;
    if (!letter)
        return false;
    const char *end = NAME_ENDS[letter - LETTERS];
    *at += 1 + (tp_starts_with(*at + 1, end) ? strlen(end) : 0);
    for (; (**at == '\'' || tp_starts_with(*at, "’")) && octave < 2; tp_utf8_next(at))
        octave++;
    *swara = (int)(letter - LETTERS) + TP_SWARAS * octave;
    return true;
}

bool tp_sargam_parse(const char *line, tp_swara_list *swaras, tp_error *error) {
    const char *word = line;
    for (const char *at = line; *at;) {
        int swara = TP_PHRASE_END;
        if (tp_skip_space(at) != at || *at == '-') {
            word = at = *at == '-' ? at + 1 : tp_skip_space(at);
            continue;
        }
        if (strchr(",;|", *at))
            at++;
        else if (!take_swara(&at, &swara))
            return tp_fail(error, "\"%.*s\" is not a swara; they are S r R g G m M P d D n N",
                           (int)strcspn(word, " \t,"), word);
        if ((swaras->count ? swaras->items[swaras->count - 1] != swara : swara != TP_PHRASE_END) &&
            !TP_PUSH(*swaras, (int8_t)swara))
            return tp_fail_memory(error);
    }
    return true;
}

bool tp_sargam_parse_text(char *text, tp_swara_list *swaras, tp_error *error) {
    size_t line = 1;
    for (char *rest; (rest = tp_next_line(&text)); line++) {
        rest[strcspn(rest, "#")] = '\0';
        if (!tp_sargam_parse(rest, swaras, error) || !tp_sargam_parse(",", swaras, error))
            return tp_fail_in(error, "line %zu", line);
    }
    return swaras->count || tp_fail(error, "it holds no swaras");
}

const tp_raga *tp_raga_named(const tp_raga_list *ragas, const char *name) {
    for (size_t i = 0; i < ragas->count; i++)
        if (strcmp(ragas->items[i].name.text, name) == 0)
            return &ragas->items[i];
    return NULL;
}

unsigned tp_phrases_classes(const tp_phrases *phrases) {
    unsigned classes = 0;
    for (size_t i = 0; i < phrases->count; i++)
        classes |= phrases->items[i] == TP_PHRASE_END ? 0 : 1U << tp_swara_class(phrases->items[i]);
    return classes;
}

void tp_classes_format(unsigned classes, tp_buffer *out) {
    for (size_t k = 0; k < TP_SWARAS; k++)
        if (classes & 1U << k)
            tp_buffer_char(out, LETTERS[k]);
}

void tp_phrases_format(const int8_t *swaras, size_t count, tp_buffer *out) {
    for (size_t i = 0; i < count; i++)
        tp_buffer_format(out, "%s%s",
                         swaras[i] == TP_PHRASE_END ? ","
                         : i                        ? " "
                                                    : "",
                         swaras[i] == TP_PHRASE_END ? "" : tp_swara_name(swaras[i]).text);
}

typedef struct {
    tp_raga_list *ragas;
    tp_raga raga;
    int key; /* whose value comes next; -1 for none */
    size_t line, raga_line;
} table_reader;

static bool finish_raga(table_reader *r, tp_error *error) {
    if (!r->raga_line)
        return true;
    const tp_raga *old = tp_raga_named(r->ragas, r->raga.name.text);
    if (!*r->raga.name.text || r->raga.aroha.count < 2 || r->raga.avaroha.count < 2 ||
        r->ragas->count == MOST_RAGAS) {
        r->line = r->raga_line;
        return tp_fail(error, r->ragas->count == MOST_RAGAS ? "more than the limit of 2000 ragas"
                                                            : "a raga needs a name, an aroha and an avaroha");
    }
    if (old)
        r->ragas->items[old - r->ragas->items] = r->raga;
    return old || TP_PUSH(*r->ragas, r->raga) || tp_fail_memory(error);
}

static bool extend(tp_phrases *phrases, const char *word, tp_error *error) {
    tp_swara_list swaras = {0};
    bool ok =
        (!phrases->count || TP_PUSH(swaras, phrases->items[--phrases->count]) || tp_fail_memory(error)) &&
        tp_sargam_parse(word, &swaras, error) &&
        (phrases->count + swaras.count <= TP_PHRASE_ROOM ||
         tp_fail(error, "more than %d swaras", TP_PHRASE_ROOM));
    for (size_t i = 0; ok && i < swaras.count; i++)
        phrases->items[phrases->count++] = swaras.items[i];
    free(swaras.items);
    return ok;
}

static bool take_word(table_reader *r, const char *word, tp_error *error) {
    const int key = tp_choice_index("raga|thaat|aroha|avaroha|pakad|vadi|samvadi", word);
    if (key != RAGA && !r->raga_line)
        return tp_fail(error, "an entry begins with the word raga");
    if (key == RAGA) {
        if (!finish_raga(r, error))
            return false;
        r->raga = (tp_raga){0};
        r->raga_line = r->line;
    }
    tp_phrases *const parts[] = {NULL,           NULL,          &r->raga.aroha,  &r->raga.avaroha,
                                 &r->raga.pakad, &r->raga.vadi, &r->raga.samvadi};
    if (key < 0 && r->key < 0)
        return tp_fail(error, "\"%.40s\" is none of thaat, aroha, avaroha, vadi, samvadi and pakad", word);
    if (key < 0 && parts[r->key])
        return extend(parts[r->key], word, error);
    if (key < 0)
        *(r->key == RAGA ? &r->raga.name : &r->raga.thaat) = tp_mode_name(word);
    r->key = key;
    return true;
}

bool tp_ragas_parse(char *text, tp_raga_list *ragas, tp_error *error) {
    table_reader r = {.ragas = ragas, .key = -1};
    bool ok = true;
    for (char *rest; ok && (rest = tp_next_line(&text));) {
        r.line++;
        rest[strcspn(rest, "#")] = '\0';
        rest = tp_trim(rest);
        for (const char *word; ok && (word = tp_next_word(&rest));)
            ok = take_word(&r, word, error);
    }
    return (ok && finish_raga(&r, error)) || tp_fail_in(error, "line %zu", r.line);
}
