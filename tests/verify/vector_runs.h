/* Tables and boards written in a few lines, run through the command. */
#ifndef TESTS_VERIFY_VECTOR_RUNS_H
#define TESTS_VERIFY_VECTOR_RUNS_H

#include "tests/netlist/boards.h"
#include "tests/support/run.h"

/* A board file with 5 V supplies. ' stands for ". */
static inline const char *powered_board(const char *parts, const char *nets)
{
    return test_write_file(
        "board.json",
        board_text(test_format("'supplies': {'VCC': 5, 'GND': 0}, 'parts': {%s}, 'nets': {%s}",
                               parts, nets)));
}

static inline struct run run_table(const char *subject, const char *table)
{
    return SIDEPORT("vectors", subject, test_write_file("table.csv", table), "--json");
}

#define ASSERT_ROWS(result, passed, failed)                                                        \
    do {                                                                                           \
        struct run outcome = (result);                                                             \
        ASSERT_STATUS(outcome, (failed) != 0);                                                     \
        ck_assert_double_eq(test_json_number(outcome.json, "passed"), passed);                     \
        ck_assert_double_eq(test_json_number(outcome.json, "failed"), failed);                     \
    } while (0)

#endif
