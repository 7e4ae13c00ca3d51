/* Zip archives. */
#include "base/formats/formats.h"
#include "os/files/files.h"
#include "tests/support/run.h"

static bool wants_all(void *context, uint32_t size, uint32_t crc)
{
    (void)context;
    (void)crc;
    return size > 0;
}

static void take_text(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc)
{
    const char **text = context;
    (void)crc;
    *text = test_format("%s%.*s", *text, (int)size, (const char *)bytes);
}

START_TEST(zip_members_are_unpacked_and_checked)
{
    /* Made by Python's zipfile: "plain " stored, and then "ab" eight times, deflated. */
    static const char archive[] =
        "\x50\x4B\x03\x04\x14\x00\x00\x00\x00\x00\xCB\x02\x99\x5D\x06\x30\xAE\xE2\x06\x00\x00\x00"
        "\x06\x00\x00\x00\x01\x00\x00\x00\x61\x70\x6C\x61\x69\x6E\x20\x50\x4B\x03\x04\x14\x00\x00"
        "\x00\x08\x00\xCB\x02\x99\x5D\x08\xBB\x09\x2E\x06\x00\x00\x00\x10\x00\x00\x00\x01\x00\x00"
        "\x00\x62\x4B\x4C\x4A\x44\x81\x00\x50\x4B\x01\x02\x14\x03\x14\x00\x00\x00\x00\x00\xCB\x02"
        "\x99\x5D\x06\x30\xAE\xE2\x06\x00\x00\x00\x06\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00"
        "\x00\x00\x00\x00\x80\x01\x00\x00\x00\x00\x61\x50\x4B\x01\x02\x14\x03\x14\x00\x00\x00\x08"
        "\x00\xCB\x02\x99\x5D\x08\xBB\x09\x2E\x06\x00\x00\x00\x10\x00\x00\x00\x01\x00\x00\x00\x00"
        "\x00\x00\x00\x00\x00\x00\x00\x80\x01\x25\x00\x00\x00\x62\x50\x4B\x05\x06\x00\x00\x00\x00"
        "\x02\x00\x02\x00\x5E\x00\x00\x00\x4A\x00\x00\x00\x00\x00";
    const char *text = "";
    struct zip_reader reader = {wants_all, take_text, (void *)&text};
    ck_assert(zip_read(test_write_bytes("a.zip", archive, sizeof archive - 1), &reader));
    ck_assert_str_eq(text, "plain abababababababab");
    ck_assert(!zip_read(test_write_bytes("cut.zip", archive, sizeof archive - 10), &reader));

    char damaged[sizeof archive];
    memcpy(damaged, archive, sizeof archive);
    *(char *)memmem(damaged, sizeof damaged, "plain", 5) = 'P';
    ck_assert(!zip_read(test_write_bytes("bad.zip", damaged, sizeof archive - 1), &reader));
}
END_TEST

START_TEST(zip64_and_streamed_archives_are_read)
{
    NEED_PROGRAM("zip");
    static const char *const commands[] = {
        "zip -q -fz x.zip a b",         "zip -q -fz -0 x.zip a b",  "zip -q -fd x.zip a b",
        "zip -q - a b | cat >x.zip",    "cat a b | zip -q x.zip -", "cat a b | zip -q | cat >x.zip",
        "zip -q -fz - a b | cat >x.zip"};
    test_write_file("a", "plain ");
    test_write_file("b", "abababababababab");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        const char *text = "";
        ASSERT_STATUS(test_shell(test_format("rm -f x.zip; %s", commands[i])), 0);
        ck_assert_msg(zip_read(test_temp_path("x.zip"),
                               &(struct zip_reader){wants_all, take_text, (void *)&text}),
                      "%s", commands[i]);
        ck_assert_str_eq(text, "plain abababababababab");
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("zip", zip_members_are_unpacked_and_checked,
                    zip64_and_streamed_archives_are_read);
}
