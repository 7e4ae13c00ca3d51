/* The search for INCLUDE and INCBIN in assembly. The input may include itself, as self.asm. */
#include "tests/fuzz/fuzz.h"

#include "host/program/sources.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct diag diag;
    char *text = fuzz_text(data, size);
    struct sources sources = {.folder = "seeds", .fence = "seeds", .scratch = "."};
    if (text)
        sources_copy(&sources, fuzz_file("seeds/self.asm", data, size), text, &diag);
    sources_finish(&sources);
    free(text);
    return 0;
}
