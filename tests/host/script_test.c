/* Scripts, labels, zip archives and add-ons. */
#include "base/level.h"
#include "base/memory.h"
#include "base/zip.h"
#include "host/addons.h"
#include "host/labels.h"
#include "host/script.h"
#include "tests/support/bare_machine.h"

static const struct script *parse(const char *text)
{
    struct diag diag = {0};
    struct script *script = script_parse(text, &diag);
    ck_assert_msg(script, "%s", diag.message);
    return test_keep(script);
}

START_TEST(keys_have_the_codes_of_the_manual)
{
    const struct script *script =
        parse("a{{}\r\n{i}{SHIFT+VI}{ctrl-c}{Ctrl+Left}{WILDCARD}{code A8}");
    static const uint8_t codes[] = {'a', '{', '}', 0x0D, 0x81, 0x8E, 0x03, 0xA7, 0x90, 0xA8};
    ck_assert_uint_eq(script->count, sizeof codes);
    for (size_t i = 0; i < sizeof codes; i++)
        ck_assert_uint_eq(script->steps[i].code, codes[i]);
}
END_TEST

START_TEST(bad_scripts_are_explained)
{
    static const char *const cases[][2] = {
        {"{RETRUN}", "did you mean \"RETURN\""},
        {"{wait 2}", "{wait 2}"},
        {"{wait 2s", "no closing }"},
        {"caf\xC3\xA9", "keyboard has no"},
        {"{pad1 jump}", "no \"jump\""},
        {"{until }", "empty"},
        {"{}", "no such key"},
        {"{swap both}", "{swap disks}"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct diag diag = {0};
        ck_assert_ptr_null(script_parse(cases[i][0], &diag));
        ASSERT_CONTAINS(diag.message, cases[i][1]);
    }
}
END_TEST

START_TEST(a_controller_is_held_for_its_time)
{
    struct machine_config config = {.program = bare_assemble(" org 8000h\nstay: jr stay\n"),
                                    .script = parse("{wait 100ms}{pad2 up+fire 200ms}")};
    struct bare *bare = bare_create_with("colecovision", config);
    static const uint8_t readings[] = {0x7F, 0x3E, 0x3E, 0x7F};
    for (size_t i = 0; i < sizeof readings; i++) {
        bare_run(bare, 320000); /* 89 ms */
        ck_assert_uint_eq(bare_in(bare, 0xFF), readings[i]);
        ck_assert_uint_eq(bare_in(bare, 0xFC), 0x7F);
    }
}
END_TEST

START_TEST(labels_come_from_symbol_files_and_listings)
{
    static const char *const files[] = {
        "START\tEQU 08000H\r\nDIAL\tEQU 0E0F3H\r\n",
        "; map\nDIAL: = $E0F3 ; here\n",
        "8000 START\nE0F3 DIAL\n",
        "8000 3E01  START: LD A,1\n001E  PORT: EQU 1EH\nE0F3' ED79  DIAL:  OUT (C),A\nE0F5 C9\n",
        ("1001 8000 3E 01 START: LD A,1\n1002 ; dial\n1003 E0F3 ED 79 DIAL: OUT (C),A\n1004 E0F5 "
         "C9 "
         "RET\n"),
    };
    for (size_t i = 0; i < ARRAY_LENGTH(files); i++) {
        struct diag diag = {0};
        struct labels labels = {0};
        ck_assert_msg(labels_load(&labels, test_write_file("a.sym", files[i]), &diag), "%s",
                      diag.message);
        ck_assert_uint_eq(labels_find(&labels, "dial")->value, 0xE0F3);
        ck_assert_str_eq(test_keep(labels_describe(&labels, 0xE0FF)), "DIAL+C");
        ck_assert_ptr_null(labels_describe(&labels, 0xE1F3));
        ck_assert_ptr_null(labels_describe(&labels, 0x001E));
        labels_finish(&labels);
    }
}
END_TEST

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

START_TEST(a_super_game_module_adds_ram_and_ports)
{
    struct diag diag = {0};
    struct machine_config config = {
        .host = test_keep(host_with(host_find("colecovision", &diag), BIT(ADDON_SGM), &diag)),
        .program = bare_assemble(" org 8000h\n ld a,1\n out (53h),a\n out (7Fh),a\n out (50h),a\n"
                                 " ld a,0Ch\n out (51h),a\n ld (2000h),a\n ld (100h),a\n halt\n"),
    };
    struct bare *bare = bare_create_with(NULL, config);
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), -1);
    bare_run(bare, 1000);
    ck_assert_int_eq(machine_peek(bare->machine, 0x2000), 0x0C);
    ck_assert_int_eq(machine_peek(bare->machine, 0x0100), 0x0C);
    ck_assert_int_eq(bare_in(bare, 0x52), 0x0C);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("script", keys_have_the_codes_of_the_manual, bad_scripts_are_explained,
                    a_controller_is_held_for_its_time, labels_come_from_symbol_files_and_listings,
                    zip_members_are_unpacked_and_checked, a_super_game_module_adds_ram_and_ports);
}
