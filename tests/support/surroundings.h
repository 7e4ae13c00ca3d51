/* What the command line would tell the library of this computer, for tests that go round it. */
#ifndef TESTS_SUPPORT_SURROUNDINGS_H
#define TESTS_SUPPORT_SURROUNDINGS_H

#include "os/os.h"
#include "tests/support/support.h"

#include <stdlib.h>

static inline struct surroundings *test_surroundings(void)
{
    struct surroundings *surroundings = test_keep(malloc(sizeof *surroundings));
    *surroundings = (struct surroundings){.program_path = getenv("PATH"),
                                          .temp_folder = getenv("TMPDIR"),
                                          .cache_folder = getenv("XDG_CACHE_HOME")};
    return surroundings;
}

#endif
