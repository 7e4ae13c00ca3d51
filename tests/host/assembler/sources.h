/* Assembles text for the assembler's tests. Its includes are files in the test's folder. */
#ifndef TESTS_HOST_ASSEMBLER_SOURCES_H
#define TESTS_HOST_ASSEMBLER_SOURCES_H

#include "host/assembler/assembler.h"
#include "os/files/files.h"
#include "tests/support/run.h"

static inline unsigned char *read_any(const void *context, const char *path, size_t limit,
                                      size_t *size, struct diag *diag)
{
    (void)context;
    return file_read(path, limit, size, diag);
}

static inline struct assembly *try_source(const char *path, const char *text, struct diag *diag)
{
    return assemble_source(&(struct source_desc){.path = path, .text = text, .read = read_any},
                           diag);
}

static inline const struct assembly *assembled_at(const char *path, const char *text)
{
    struct diag diag = {0};
    struct assembly *assembly = try_source(path, text, &diag);
    ck_assert_msg(assembly, "%s", diag.message);
    return test_keep(assembly);
}

static inline const struct assembly *assembled(const char *text)
{
    return assembled_at(test_temp_path("a.asm"), text);
}

static inline const char *refusal(const char *text)
{
    struct diag diag = {0};
    ck_assert_msg(!try_source(test_temp_path("a.asm"), text, &diag), "taken: %.200s", text);
    return test_format("%s", diag.message);
}

static inline const char *hex_of(const void *bytes, size_t size)
{
    struct strbuf hex = {0};
    for (size_t i = 0; i < size; i++)
        strbuf_printf(&hex, "%02X", ((const uint8_t *)bytes)[i]);
    return test_keep(strbuf_take(&hex));
}

#endif
