/* Plans. */
#include "tests/fuzz/mutator.h"

#include "verify/plan/plan.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = fuzz_text(data, size);
    plan_destroy(text ? plan_parse(fuzz_board(), text, "plan.json", &diag) : NULL);
    free(text);
    return 0;
}
