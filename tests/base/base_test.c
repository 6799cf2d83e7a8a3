#include "base/parallel.h"
#include "base/parse.h"
#include "support/support.h"

TEST(numbers_read_as_people_write_them) {
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"1.5", 1.5}, {" 1,5 ", 1.5}, {"7.3469387e-2", 0.073469387}, {"−2", -2}, {"１２．５", 12.5},
                 {".5", 0.5},  {"+3.", 3}};
    double value;
    for (size_t i = 0; i < TP_COUNT(cases); i++)
        check(tp_parse_number(cases[i].text, &value) && value == cases[i].value);
    static const char *const refused[] = {"",    "-",     "1.2.3", "1,234.5", "nan",
                                          "inf", "1e999", "0x10",  "12abc",   "1e"};
    for (size_t i = 0; i < TP_COUNT(refused); i++)
        check(!tp_parse_number(refused[i], &value));
}

TEST(times_read_with_minutes_hours_and_units) {
    double seconds;
    check(tp_parse_time("1:02.3", &seconds) && seconds == 62.3);
    check(tp_parse_time("01:00:01,250", &seconds) && seconds == 3601.25);
    check(tp_parse_time("250 ms", &seconds) && seconds == 0.25);
    check(!tp_parse_time("1:75", &seconds) && !tp_parse_time("1.5:00", &seconds) &&
          !tp_parse_time("1:2:3:4", &seconds));
}

TEST(any_double_written_exactly_reads_back_the_same) {
    tp_random random = {1};
    for (int i = 0; i < 5000; i++) {
        const double value = tp_random_between(&random, -1, 1) * pow(10, tp_random_between(&random, -20, 20));
        tp_buffer text = {0};
        tp_buffer_exact(&text, value);
        double back;
        check(tp_parse_number(keep(text.data), &back) && back == value);
    }
}

TEST(fixed_decimals_round_and_drop_a_negative_zero) {
    tp_buffer text = {0};
    tp_buffer_fixed(&text, 0.999, 2);
    tp_buffer_fixed(&text, -0.001, 2);
    tp_buffer_fixed(&text, -12.5, 1);
    assert_string_equal(keep(text.data), "1.000.00-12.5");
}

TEST(controls_are_kept_from_terminals_and_shells) {
    tp_buffer text = {0}, word = {0};
    tp_buffer_printable(&text, "a\033[2Jb\xC2\x9B\xFF");
    assert_string_equal(keep(text.data), "a\uFFFD[2Jb\uFFFD\uFFFD");
    tp_buffer_shell(&word, "it's $(a) \"b\"");
    assert_string_equal(shell("printf %%s %s", (char *)keep(word.data)).out, "it's $(a) \"b\"");
}

TEST(folding_ignores_case_accents_and_points) {
    assert_string_equal(keep(tp_fold("Ālāp ΉΧΟΣ בְּרֵאשִׁ֖ית")), "alap ηχοσ בראשית");
}

static bool square(void *context, size_t index, tp_error *fault) {
    ((size_t *)context)[index] = index * index;
    return index != 500 || tp_fail(fault, "item 500");
}

static bool until_half(void *context, double fraction) {
    (void)context;
    return fraction < 0.5;
}

TEST(a_parallel_loop_does_every_item_or_says_why_not) {
    size_t squares[600] = {0};
    check_ok(tp_parallel(500, square, squares, &(tp_run){.threads = 4}, &error));
    for (size_t i = 0; i < 500; i++)
        check(squares[i] == i * i);
    check_fails(tp_parallel(600, square, squares, NULL, &error), "item 500");
    check_fails(tp_parallel(100, square, squares, &(tp_run){.progress = until_half}, &error), "cancelled");
}

/* Each folder may include only those before it. */
TEST(includes_point_down) {
    static const char *const layers[] = {"base",    "dsp",   "io",       "pitch", "mode", "contour",
                                         "harmony", "score", "document", "play",  "ui",   "cli"};
    for (size_t low = 0; low < TP_COUNT(layers); low++)
        for (size_t high = low + 1; high < TP_COUNT(layers); high++)
            assert_string_equal(
                shell("grep -rs '#include \"%s/' \"$TROPOS_SOURCE/src/%s\"", layers[high], layers[low]).out,
                "");
    check(shell("grep -rq '#include \"base/' \"$TROPOS_SOURCE/src/dsp\"").status == 0);
}

RUN_TESTS(CASE(numbers_read_as_people_write_them), CASE(times_read_with_minutes_hours_and_units),
          CASE(any_double_written_exactly_reads_back_the_same),
          CASE(fixed_decimals_round_and_drop_a_negative_zero),
          CASE(controls_are_kept_from_terminals_and_shells), CASE(folding_ignores_case_accents_and_points),
          CASE(a_parallel_loop_does_every_item_or_says_why_not), CASE(includes_point_down))
