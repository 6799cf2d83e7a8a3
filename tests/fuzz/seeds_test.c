#include "fuzz/targets.h"
#include "support/support.h"

TEST(every_seed_is_accepted_and_survives_damage) {
    tp_random random = {11};
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        tp_buffer seed = {0};
        for (size_t number = 0; target->seed(number, &seed); number++) {
            for (int trial = 0; trial < 20; trial++) {
                tp_buffer input = {0};
                tp_buffer_bytes(&input, seed.data, seed.size);
                for (int i = 0; i < trial % 4; i++)
                    input.data[(size_t)tp_random_between(&random, 0, (double)input.size)] =
                        (char)tp_random_between(&random, -128, 127);
                if (!target->parse(&input) && !trial)
                    fail_at(__FILE__, __LINE__, "%s refuses its seed %zu", target->name, number);
                tp_buffer_free(&input);
            }
            tp_buffer_free(&seed);
        }
        tp_buffer_free(&seed);
    }
}

RUN_TESTS(CASE(every_seed_is_accepted_and_survives_damage))
