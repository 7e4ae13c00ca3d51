/* Intel HEX, binaries, cartridges and media, and symbol files. */
#include "tests/fuzz/fuzz.h"

#include "host/program/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    static const char *const names[] = {"a.hex", "a.bin", "a.com", "a.rom", "a.dsk", "a.ddp"};
    const char *path = fuzz_file(names[size % ARRAY_LENGTH(names)], data, size);
    program_destroy(program_load(path, PROGRAM_NO_ORIGIN, &diag));
    struct labels labels = {0};
    if (labels_load(&labels, path, &diag))
        free(labels_describe(&labels, 0x8010));
    labels_finish(&labels);
    return 0;
}
