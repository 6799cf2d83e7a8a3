/* The target is the one that the program is named after. Its seeds go into the working folder's "corpus". */
#include "base/text.h"
#include "fuzz/targets.h"
#include "io/file.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const fuzz_target *target = fuzz_targets;

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    setlocale(LC_CTYPE, "C.UTF-8");
    while (target->name && strcmp(target->name, tp_path_name(**argv)) != 0)
        target++;
    if (!target->name)
        exit(2);
    tp_buffer seed = {0};
    for (size_t number = 0; target->seed(number, &seed); number++) {
        tp_word path;
        snprintf(path.text, sizeof path.text, "corpus/seed-%zu", number);
        tp_file_write(path.text, &seed, NULL);
        tp_buffer_free(&seed);
    }
    tp_buffer_free(&seed);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tp_buffer input = {0};
    tp_buffer_bytes(&input, data, size);
    if (input.data)
        target->parse(&input);
    tp_buffer_free(&input);
    return 0;
}
