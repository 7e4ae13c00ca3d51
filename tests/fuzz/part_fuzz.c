/* Part definitions, with their equations and timing. */
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/mutator.h"

#include "verify/vectors/vectors.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    exercise(bench_for_file(fuzz_file("part.json", data, size), &diag));
    return 0;
}
