/* Coleco's ROMs and other people's software, where SIDEPORT_ROMS has them. */
#include "tests/support/run.h"

#define NEED(file)                                                                                 \
    do {                                                                                           \
        if (!test_rom_path(file) || !test_rom_path("WP.rom"))                                      \
            SKIP("SIDEPORT_ROMS lacks " file " or the system ROMs");                               \
    } while (0)

#define BOOT(revision, ...)                                                                        \
    SIDEPORT("run", "pcb42730", "--rev", revision, "--rom-dir", test_rom_path(""), "--json",       \
             __VA_ARGS__)

#define BASIC "SmartBASIC_MIB3_Patched.DSK"

START_TEST(smartwriter_types_and_leaves_the_uncut_card_alone)
{
    NEED("EOS.rom");
    struct run run = BOOT("uncut", "--type", "Dear Sir", "--until-text", "Dear Sir");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "text");
    ASSERT_CONTAINS(test_json_string(run.json, "printer_text"), "Dear Si");
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "activity")), 0);
}
END_TEST

START_TEST(a_boot_clocks_revision_c_from_other_ports)
{
    NEED("EOS.rom");
    struct run run = BOOT("C", "--for", "500ms");
    ck_assert_int_eq(test_json_number(run.json, "activity.0.port"), 0x3F);
    ck_assert_str_eq(test_json_string(run.json, "activity.0.device"), "net-reset");
}
END_TEST

static struct run dial_from_basic(const char *revision)
{
    return BOOT(revision, test_rom_path(BASIC), "--type-file",
                test_source_path("docs/examples/dial.bas"), "--until-text", "DIALLED 5551212");
}

START_TEST(the_basic_example_dials_and_hangs_up)
{
    NEED(BASIC);
    struct run run = dial_from_basic("uncut");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "phone.digits"), "5551212");
    ck_assert(cJSON_IsTrue(test_json_at(run.json, "phone.within_limits")));
    ck_assert(cJSON_IsFalse(test_json_at(run.json, "phone.off_hook")));
    ck_assert(cJSON_IsFalse(test_json_at(run.json, "phone.guessed")));
}
END_TEST

START_TEST(revision_c_misdials_from_basic_and_that_is_a_guess)
{
    NEED(BASIC);
    struct run run = dial_from_basic("C");
    ck_assert_str_ne(test_json_string(run.json, "phone.digits"), "5551212");
    ck_assert(cJSON_IsTrue(test_json_at(run.json, "phone.guessed")));
}
END_TEST

START_TEST(basic_loads_what_it_saved)
{
    NEED(BASIC);
    const char *saved = test_temp_path("saved.dsk");
    ASSERT_STATUS(BOOT("uncut", test_rom_path(BASIC), "--type",
                       "10 PRINT 111*11\nSAVE x\nPRINT 6*7\n", "--until-text", "42", "--save-image",
                       saved),
                  0);
    struct run run = BOOT("uncut", saved, "--type", "RUN x\n", "--until-text", "1221");
    ck_assert_str_eq(test_json_string(run.json, "stop"), "text");
}
END_TEST

START_TEST(teleterm_takes_the_card_off_hook)
{
    NEED("teletermv4.DSK");
    struct run run = BOOT("uncut", test_rom_path("teletermv4.DSK"), "--for", "6s", "--why", "U4.9");
    ck_assert_str_eq(test_json_string(run.json, "title"), "Teleterm v4");
    ck_assert_int_eq(test_json_number(run.json, "activity.0.cycles"), 4);
    ck_assert_int_eq(test_json_number(run.json, "why.0.port"), 0x1E);
    ck_assert_int_eq(test_json_number(run.json, "why.0.data"), 0xFF);
    ck_assert(cJSON_IsTrue(test_json_at(run.json, "phone.off_hook")));
}
END_TEST

START_TEST(each_reset_button_starts_its_own_rom)
{
    NEED("suitecv.rom");
    struct run run = BOOT("uncut", "--reset", "cartridge", "--until-text", "TURN GAME OFF");
    ck_assert_str_eq(test_json_string(run.json, "stop"), "text");
    run = BOOT("uncut", test_rom_path("suitecv.rom"), "--reset", "computer", "--type", "abc",
               "--for", "4s");
    ASSERT_CONTAINS(test_json_string(run.json, "printer_text"), "abc");
}
END_TEST

START_TEST(a_data_pack_boots_from_a_slow_drive)
{
    NEED("reversi.ddp");
    struct run run =
        BOOT("uncut", test_rom_path("reversi.ddp"), "--drives", "slow", "--until-text", "REVERSI");
    ck_assert_str_eq(test_json_string(run.json, "stop"), "text");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("real software", smartwriter_types_and_leaves_the_uncut_card_alone,
                    a_boot_clocks_revision_c_from_other_ports, the_basic_example_dials_and_hangs_up,
                    revision_c_misdials_from_basic_and_that_is_a_guess, basic_loads_what_it_saved,
                    teleterm_takes_the_card_off_hook, each_reset_button_starts_its_own_rom,
                    a_data_pack_boots_from_a_slow_drive);
}
