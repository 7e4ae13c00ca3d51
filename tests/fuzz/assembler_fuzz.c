/* Assembly. The input may include itself, and any name of one character is a short file. */
#include "tests/fuzz/fuzz.h"

#include "host/assembler/assembler.h"

#include <assert.h>
#include <string.h>

static unsigned char *read_file(const void *context, const char *path, size_t limit, size_t *size,
                                struct diag *diag)
{
    const char *text = strlen(path) == 1 ? "one macro\n db 1\n endm\n" : context;
    *size = strlen(text);
    if (strlen(path) <= strlen("self") && *size <= limit)
        return (unsigned char *)must_strdup(text);
    diag_fail(diag, "%s: no such file", path);
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size);
    if (!text)
        return 0;
    struct diag diag = {0};
    const struct source_desc desc = {
        .path = "self", .text = text, .read = read_file, .context = text, .work_limit = 100000};
    struct assembly *assembly = assemble_source(&desc, &diag);
    assert(assembly || diag.message[0]);
    assert(!assembly || assembly->size == 0 || assembly_find_span(assembly, assembly->origin));
    assembly_destroy(assembly);
    free(text);
    return 0;
}
