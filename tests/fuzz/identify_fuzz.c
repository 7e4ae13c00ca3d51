/* Any file at all, as `identify` and the workbench take it. */
#include "tests/fuzz/fuzz.h"

#include "verify/identify/identify.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"a", "a.json", "a.csv", "a.zip", "a.sr", "a.rom", "a.gz"};
    const char *path = fuzz_file(names[size % ARRAY_LENGTH(names)], data, size);
    struct identification found = {0};
    if (!identify_files(&found, &path, 1, NULL, NULL, &(struct diag){0}))
        abort(); /* a bad file is an answer */
    identification_finish(&found);
    file_may_be_image(path);
    return 0;
}
