/* `sideport run` with and without --no-skip. */
#ifndef TESTS_CLI_RUN_BOTH_WAYS_H
#define TESTS_CLI_RUN_BOTH_WAYS_H

#include "base/core/core.h"
#include "tests/support/run.h"

static inline const char *verdict_case(const char *name)
{
    return test_source_path(test_format("tests/cases/verdicts/%s", name));
}

/* The JSON of `run` with these arguments, which must not depend on skipping. */
static inline const cJSON *run_both_ways(const char *arguments)
{
    struct run skipping = test_shell(test_format("sideport run %s --json", arguments));
    struct run playing = test_shell(test_format("sideport run %s --json --no-skip", arguments));
    ck_assert_msg(skipping.json != NULL, "%s", skipping.err);
    ck_assert_str_eq(skipping.out, playing.out);
    return skipping.json;
}

#endif
