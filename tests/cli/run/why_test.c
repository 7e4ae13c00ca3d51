/* --why at a moment, in wave, run and dial. The times are those of wave_command_test.c. */
#include "tests/support/run.h"

#define OUT_1E(...)                                                                                \
    SIDEPORT("wave", "pcb42730", "OUT (1E),A", "--reg", "A=01", "--host", "colecovision",          \
             "--json", __VA_ARGS__)

#define ASSERT_TEXT(run, path, text) ck_assert_str_eq(test_json_string((run).json, path), text)
#define ASSERT_NUMBER(run, path, number)                                                           \
    ck_assert_double_eq_tol(test_json_number((run).json, path), number, 0.001)

START_TEST(a_moment_counts_from_the_diagrams_zero)
{
    struct run run = OUT_1E("--why", "U4.9@1084.76ns", "--why", "U4.9@1084.759ns", "--why",
                            "U3.11@1us", "--why", "U2.8@-1us");
    ASSERT_STATUS(run, 0);
    ASSERT_TEXT(run, "why.0.text", "U4.9 <- U3.11 <- /BWR <- OUT (1E),A to 1E at PC 8000, byte 01");
    ASSERT_TEXT(run, "why.0.source", "OUT (1E),A to 1E at PC 8000, byte 01");
    ASSERT_NUMBER(run, "why.0.ns", 1084.76);
    ASSERT_NUMBER(run, "why.0.chain.1.ns", 1071.76);
    ASSERT_NUMBER(run, "why.0.chain.2.ns", 1057.76);
    ASSERT_NUMBER(run, "why.1.changes", 0);
    ck_assert_ptr_nonnull(strstr(test_json_string(run.json, "why.1.note"), "until 1084.7"));
    ASSERT_TEXT(run, "why.2.value", "0");
    ck_assert_double_lt(test_json_number(run.json, "why.3.ns"), -1000);
}
END_TEST

START_TEST(the_computer_moves_its_own_lines)
{
    struct run run = OUT_1E("--why", "/IORQ@400ns", "--why", "CLK@1ns");
    ASSERT_NUMBER(run, "why.0.ns", 354.36);
    ASSERT_TEXT(run, "why.0.text", "/IORQ <- OUT (1E),A to 1E at PC 8000, byte 01");
    ck_assert_ptr_nonnull(strstr(test_json_string(run.json, "why.1.source"), "clock, during OUT"));
}
END_TEST

/* D7 is low when the computer lets go of it, and a floating LS input drifts high. */
START_TEST(an_input_that_floats_changes_after_its_net)
{
    struct run run = OUT_1E("--charge-hold", "100ns", "--for", "20us", "--why", "U4.2");
    double floats = test_json_number(run.json, "why.0.chain.0.ns");
    ASSERT_TEXT(run, "why.0.chain.0.value", "z");
    ASSERT_TEXT(run, "why.0.value", "1");
    ASSERT_NUMBER(run, "why.0.ns", floats + 100);
    ck_assert_ptr_nonnull(strstr(test_json_string(run.json, "why.0.note"), "for 100.00 ns after"));
}
END_TEST

START_TEST(a_run_counts_from_its_first_fetch)
{
    struct run run = SIDEPORT("run", "pcb42730", "presence.asm", "--json", "--why", "U4.5");
    double last = test_json_number(run.json, "why.0.ns");
    double changes = test_json_number(run.json, "why.0.changes");
    run = SIDEPORT("run", "pcb42730", "presence.asm", "--json", "--why",
                   test_format("U4.5@%.3fns", last), "--why", test_format("U4.5@%.3fns", last - 1));
    ASSERT_NUMBER(run, "why.0.ns", last);
    ASSERT_NUMBER(run, "why.1.changes", changes - 1);
    /* presence.asm sets the bit, and then clears it. */
    ASSERT_NUMBER(run, "why.1.data", 0x80);
    ASSERT_NUMBER(run, "why.0.data", 0);
}
END_TEST

START_TEST(an_analog_change_gets_only_a_likely_cause)
{
    struct run run = SIDEPORT("dial", "pcb42730", "1", "--json", "--why", "K1@10ms", "--why",
                              "Q1.B@10ms", "--why", "K1@1us", "--why", "U4.9@10ms");
    ASSERT_STATUS(run, 0);
    ASSERT_TEXT(run, "why.0.feed.pin", "U4.9");
    ASSERT_NUMBER(run, "why.0.feed.data", 1);
    ASSERT_NUMBER(run, "why.0.feed.ns", test_json_number(run.json, "why.3.ns"));
    ck_assert_ptr_nonnull(strstr(test_json_string(run.json, "why.0.note"), "not proved"));
    ASSERT_TEXT(run, "why.1.feed.pin", "U4.9");
    ck_assert(!cJSON_HasObjectItem(test_json_at(run.json, "why.2"), "feed"));
    ck_assert(!cJSON_HasObjectItem(test_json_at(run.json, "why.3"), "note"));
}
END_TEST

START_TEST(a_bad_question_is_refused)
{
    static const char *const cases[][2] = {
        {"U4.9@5", "needs a unit"}, {"U4.9@", "not a duration"}, {"U9.1@1us", "U9"}, {"U4", "U4"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct run run = OUT_1E("--why", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ck_assert_ptr_nonnull(strstr(run.err, cases[i][1]));
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("why", a_moment_counts_from_the_diagrams_zero, the_computer_moves_its_own_lines,
                    an_input_that_floats_changes_after_its_net, a_run_counts_from_its_first_fetch,
                    an_analog_change_gets_only_a_likely_cause, a_bad_question_is_refused);
}
