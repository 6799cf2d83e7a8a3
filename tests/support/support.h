#pragma once

/* What tests share. Each test program gets a scratch folder, which is its home and working folder too. */

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* cmocka needs those four first. */
#include <cmocka.h>

#include "base/array.h"
#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"
#include "tropos/pitch.h"

#include <stdio.h>
#include <string.h>

/* A failed check leaves by longjmp, which these make plain to the compiler and the analyser. */
_Noreturn void fail_at(const char *file, int line, const char *format, ...) TP_PRINTF(3);
#define check(condition) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, "%s", #condition))

/* For a call that takes `&error`. */
extern tp_error error;
#define check_ok(call) ((call) ? (void)0 : fail_at(__FILE__, __LINE__, "%s: %s", #call, error.message))
#define check_fails(call, words) (check(!(call)), check_holds(error.message, words))

void check_near_at(const char *file, int line, double value, double wanted, double tolerance);
void check_holds_at(const char *file, int line, const char *text, const char *wanted);
#define check_near(value, wanted, tolerance) check_near_at(__FILE__, __LINE__, value, wanted, tolerance)
#define check_holds(text, wanted) check_holds_at(__FILE__, __LINE__, text, wanted)

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, enter_scratch, leave_scratch)
#define RUN_TESTS(...)                                                                                       \
    int main(void) {                                                                                         \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                                     \
        return cmocka_run_group_tests(tests, NULL, NULL) != 0;                                               \
    }

int enter_scratch(void **state);
int leave_scratch(void **state);

/* What these return is freed when the test ends. */
void *keep(void *memory);
char *text_of(const char *format, ...) TP_PRINTF(1);
char *read_file(const char *path);
void write_file(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t size);
size_t count_of(const char *text, const char *part);

typedef struct {
    int status;
    char *out, *err;
} outcome;

/* A shell line, in which $TROPOS is the program. */
outcome shell(const char *format, ...) TP_PRINTF(1);
#define check_shell(...) check_success_at(__FILE__, __LINE__, shell(__VA_ARGS__))
void check_success_at(const char *file, int line, outcome done);
/* The program with those arguments; it must succeed. Returns what it printed. */
char *tropos(const char *format, ...) TP_PRINTF(1);
/* Starts a line in the background; it is killed, with its children, when the test ends. */
int background(const char *format, ...) TP_PRINTF(1);
/* As fork, but the child too is killed then. */
int fork_adopted(void);
/* Until the line succeeds. */
void await_shell(const char *format, ...) TP_PRINTF(1);

/* A number from CSV that has no quotes. Row 0 is the first after the header. */
double csv_number(const char *csv, size_t row, size_t column);

/* How long to wait for anything: a minute, or TROPOS_TEST_PATIENCE seconds. */
double patience_s(void);
