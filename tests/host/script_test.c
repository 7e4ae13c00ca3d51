/* Scripts of keys and controller presses. */
#include "base/core/core.h"
#include "host/devices/devices.h"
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
        {"{at 1s}", "must follow"},
        {"{at 1s}{at 2s}a", "must follow"},
        {"{at 1s}{pad1 up 2s}", "{pad1 none}"},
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

START_TEST(a_timed_controller_does_not_wait_its_turn)
{
    struct machine_config config = {
        .program = bare_assemble(" org 8000h\nstay: jr stay\n"),
        .script = parse("{until never}{at 100ms}{pad2 up+fire}{at 400ms}{pad2 none}")};
    struct bare *bare = bare_create_with("colecovision", config);
    static const uint8_t readings[] = {0x7F, 0x3E, 0x3E, 0x3E, 0x7F};
    for (size_t i = 0; i < sizeof readings; i++) {
        bare_run(bare, 320000);
        ck_assert_uint_eq(bare_in(bare, 0xFF), readings[i]);
    }
}
END_TEST

START_TEST(a_script_is_spelt_as_it_was_read)
{
    static const char text[] = "a{{}{I}{at 1s}{{{at 2s}I{from 3s}{at 4s}{pad1 none}";
    ck_assert_str_eq(test_keep(script_spell(parse(text))), text);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("script", keys_have_the_codes_of_the_manual, bad_scripts_are_explained,
                    a_controller_is_held_for_its_time, a_timed_controller_does_not_wait_its_turn,
                    a_script_is_spelt_as_it_was_read);
}
