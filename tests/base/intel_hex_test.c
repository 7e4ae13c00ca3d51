/* Intel HEX as old systems pad it. */
#include "base/core/core.h"
#include "base/formats/formats.h"
#include "tests/support/run.h"

#define FIRST ":028000003E013F\r\n"
#define REST ":018002007607\r\n:00000001FF\r\n"

static bool store(void *context, uint64_t address, const uint8_t *data, size_t count,
                  struct diag *diag)
{
    (void)diag;
    for (size_t i = 0; i < count; i++)
        strbuf_printf(context, "%04X=%02X ", (unsigned)(address + i), data[i]);
    return true;
}

/* What is stored, or else the message. In `file` an underscore is `nuls` NULs. */
static const char *read_padded(const char *file, size_t nuls)
{
    struct strbuf bytes = {0};
    for (; *file; file++)
        strbuf_append_bytes(&bytes, *file == '_' ? test_keep(calloc(nuls, 1)) : file,
                            *file == '_' ? nuls : 1);
    struct diag diag;
    struct strbuf stored = {0};
    char *text = intel_hex_decode("a.hex", test_keep(bytes.data), bytes.length, &diag);
    if (!text || !intel_hex_read(&(struct intel_hex){.store = store, .context = &stored}, "a.hex",
                                 test_keep(text), &diag))
        strbuf_append(&stored, diag.message);
    else
        ck_assert(intel_hex_recognises(bytes.data, bytes.length));
    return test_keep(strbuf_take(&stored));
}

START_TEST(padding_is_passed_over)
{
    static const char *const files[] = {
        FIRST REST "_",
        "_" FIRST REST "_",
        FIRST REST "\x1A\x1A\x1A",
        FIRST REST "\x1A_\x1A",
        FIRST REST "_\x1A\xE5\xE5_",
        FIRST REST "\x1A"
                   "7607\r\n" FIRST,
    };
    for (size_t i = 0; i < ARRAY_LENGTH(files); i++) {
        ck_assert_str_eq(read_padded(files[i], 1), "8000=3E 8001=01 8002=76 ");
        ck_assert_str_eq(read_padded(files[i], 1000), "8000=3E 8001=01 8002=76 ");
    }
    ck_assert_str_eq(read_padded(FIRST "_" REST, 6), "8000=3E 8001=01 8002=76 ");

    struct run run = SIDEPORT("run", "pcb42730", "tests/cases/files/nul-byte.hex", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(test_json_number(run.json, "registers.a"), 1);
}
END_TEST

START_TEST(zeros_in_place_of_records_are_damage)
{
    ASSERT_CONTAINS(read_padded(FIRST "_" REST, 17), "NUL bytes");
    ASSERT_CONTAINS(read_padded(":028000003E_3F\r\n" REST, 2), "truncated");
    ASSERT_CONTAINS(read_padded(FIRST "_", 100), "no end record");
    ASSERT_CONTAINS(read_padded(FIRST "\x1A" REST, 0), "no end record");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("intel_hex", padding_is_passed_over, zeros_in_place_of_records_are_damage);
}
