/* Board files, with their revisions and edits. */
#include "tests/fuzz/exercise.h"
#include "tests/fuzz/mutator.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = fuzz_text(data, size);
    exercise(text ? board_parse(text, "board.json", &diag) : NULL);
    free(text);
    return 0;
}
