/* `sideport lint`, on the AutoDialer as it is and as it might be mistraced. */
#include "tests/verify/test_cards.h"

#define LINT(...) SIDEPORT("lint", __VA_ARGS__, "--json")
#define UNCUT(...) LINT("pcb42730", "--rev", "uncut", __VA_ARGS__)

static const char *message(struct run run, const char *kind, const char *severity)
{
    const cJSON *entry = entry_with(run, "findings", "kind", kind, "severity", severity);
    return entry ? test_json_string(entry, "message") : "";
}

START_TEST(the_real_card_has_only_warnings)
{
    struct run run = LINT("pcb42730");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(test_json_finding(run.json, "floating_input"), "pins.0"),
                     "U2.4");
    ck_assert_str_eq(test_json_string(test_json_finding(run.json, "fan_out"), "pins.0"), "U4.9");
    ck_assert_ptr_null(test_json_finding(UNCUT("--value", "R1=10k").json, "fan_out"));
    ck_assert_ptr_null(test_json_finding(UNCUT("--host", "adam").json, "floating_input"));
}
END_TEST

static void assert_error(struct run run, const char *kind, const char *part)
{
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(message(run, kind, "error"), part);
}

START_TEST(damage_is_an_error)
{
    assert_error(UNCUT("--jumper", "U2.8,U4.5"), "contention", "U2.8 and U4.5");
    assert_error(UNCUT("--jumper", "U4.5,GND"), "contention", "supply GND");
    assert_error(UNCUT("--jumper", "U4.5,BD0"), "contention", "bus line D0");
    assert_error(UNCUT("--jumper", "U4.5,U1.3"), "contention", "U4.5 never lets go");
    assert_error(UNCUT("--jumper", "VCC,GND"), "short", "supplies");
    assert_error(UNCUT("--jumper", "BA0,BA1"), "short", "A0 is joined to A1");
    assert_error(UNCUT("--cut", "U3.14"), "unpowered", "U3.14");
    assert_error(UNCUT("--cut", "U4.4", "--jumper", "U4.4,+12V"), "overvoltage", "U4.4");
    assert_error(UNCUT("--remove", "CR1"), "no_clamp", "K1");
    assert_error(UNCUT("--cut", "CR1.A", "--cut", "CR1.K", "--jumper", "CR1.A,+12V", "--jumper",
                       "CR1.K,Q1.C"),
                 "no_clamp", "backwards");
}
END_TEST

START_TEST(an_output_that_is_tied_off_drives_nothing)
{
    /* In revision C, U1.1 holds the first half of U1 off. */
    ASSERT_STATUS(LINT("pcb42730", "--jumper", "U1.12,U4.5"), 0);
    ASSERT_STATUS(UNCUT("--jumper", "U1.12,U4.5"), 1);
}
END_TEST

START_TEST(doubtful_wiring_is_a_warning)
{
    ASSERT_CONTAINS(message(UNCUT("--value", "U3=74HC32"), "level", "warning"), "3.15 V");
    ck_assert_str_eq(message(UNCUT("--value", "U3=74HCT32"), "level", "warning"), "");
    ASSERT_CONTAINS(message(UNCUT("--cut", "R2.2"), "one_pin_net", "warning"), "R2.2");
    ASSERT_CONTAINS(message(UNCUT("--jumper", "U4.5,J1./INT"), "shared_line", "warning"), "/INT");

    const char *card =
        card_file("U1=74LS05 U2=74HC00 R1=R:4k7", "J1.BA0 U1.1; U1.2 U2.1 R1.1; J1.58 R1.2");
    ck_assert_str_eq(message(LINT(card), "no_pull_up", "warning"), "");
    ASSERT_CONTAINS(message(LINT(card, "--remove", "R1"), "no_pull_up", "warning"), "U1.2");
    ASSERT_CONTAINS(message(LINT(card, "--value", "R1=220"), "fan_out", "warning"), "sink");
}
END_TEST

START_TEST(a_resistor_must_lead_somewhere)
{
    const char *card = card_file("U1=74LS05 R1=R:4k7", "J1.BA0 U1.1; U1.2 U1.3 R1.1; J1.1 R1.2");
    ASSERT_CONTAINS(message(LINT(card), "no_pull_up", "warning"), "pulls it down");

    card = card_file("U1=74HCT04 RN1=bussed-resistors-4:10k",
                     "J1.58 RN1.1; RN1.2 U1.1; RN1.3 U1.3; J1.1 U1.5 U1.9 U1.11 U1.13");
    ck_assert_str_eq(message(LINT(card), "floating_input", "warning"), "");
    ASSERT_CONTAINS(message(LINT(card, "--cut", "RN1.1"), "floating_input", "warning"), "U1.1");
}
END_TEST

START_TEST(an_unbuffered_line_takes_four_ls_inputs)
{
    const char *card = card_file("U1=74LS04", "J1.BA0 U1.1 U1.3 U1.5 U1.9 U1.11");
    ASSERT_CONTAINS(message(LINT(card, "--host", "colecovision"), "fan_out", "warning"), "A0");
    ck_assert_str_eq(message(LINT(card, "--host", "adam"), "fan_out", "warning"), "");
    ck_assert_str_eq(
        message(LINT(card, "--host", "colecovision", "--cut", "U1.11"), "fan_out", "warning"), "");
}
END_TEST

START_TEST(paralleled_gates_do_not_fight)
{
    const char *card = card_file("U1=74HCT04", "J1.BA0 U1.1 U1.3; U1.2 U1.4");
    ASSERT_STATUS(LINT(card), 0);
    ASSERT_STATUS(LINT(card, "--cut", "U1.3", "--jumper", "U1.3,J1.BA1"), 1);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("lint", the_real_card_has_only_warnings, damage_is_an_error,
                    an_output_that_is_tied_off_drives_nothing, doubtful_wiring_is_a_warning,
                    a_resistor_must_lead_somewhere, an_unbuffered_line_takes_four_ls_inputs,
                    paralleled_gates_do_not_fight);
}
