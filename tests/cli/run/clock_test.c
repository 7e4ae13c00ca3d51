/* --clock. Expected figures are counts of clocks, and sums from the Z80's timing tables. */
#include "tests/support/run.h"

static const char *program(const char *instructions)
{
    return test_write_file("p.asm", test_format(" org 8000h\n%s", instructions));
}

static struct run run_at(const char *host, const char *clock, const char *path)
{
    return SIDEPORT("run", "pcb42730", "--rev", "uncut", path, "--host", host, "--clock", clock,
                    "--json");
}

START_TEST(the_clock_sets_the_time_and_is_stated)
{
    const char *path = program(" nop\n nop\n nop\n halt\n");
    struct run run = run_at("z80", "10MHz", path);
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(test_json_number(run.json, "clock_hz"), 10000000);
    ck_assert_int_eq(test_json_number(run.json, "ns"), 4 * 4 * 100);
    ASSERT_CONTAINS(run.out, "The clock is 10 MHz, not the host's own 3.579545 MHz");
    ASSERT_CONTAINS(SIDEPORT("ports", "pcb42730", "--with", "sgm", "--clock", "4M").out,
                    "Super Game Module at 4 MHz");
    ck_assert_ptr_null(strstr(run_at("rc2014", "1MHz", path).out, "the standard"));
}
END_TEST

START_TEST(the_hosts_own_clock_changes_nothing)
{
    ck_assert_str_eq(SIDEPORT("timing", "pcb42730", "--clock", "3.58MHz", "--json").out,
                     SIDEPORT("timing", "pcb42730", "--json").out);
    struct run run = SIDEPORT("lint", "pcb42730", "--host", "rc2014", "--json");
    ck_assert_int_eq(test_json_number(run.json, "clock_hz"), 7372800);
}
END_TEST

START_TEST(a_bad_clock_is_refused)
{
    const char *const cases[][2] = {
        {"fast", "a frequency"},
        {"10", "from 0.1 MHz to 50 MHz"},
        {"0Hz", "--clock"},
        {"1GHz", "to 50 MHz"},
        {"-4MHz", "--clock"},
        {"10V", "--clock"},
        {"12MHz", "buffers of the host adam"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct run run = SIDEPORT("ports", "pcb42730", test_format("--clock=%s", cases[i][0]));
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
    }
}
END_TEST

static const char *const clocks[][2] = {
    {"adam", "100kHz"},        {"adam", "4MHz"},  {"adam", "11MHz"},   {"colecovision", "1MHz"},
    {"colecovision", "20MHz"}, {"z80", "2.5MHz"}, {"rc2014", "10MHz"}, {"rc2014", "50MHz"},
};

START_TEST(skipping_is_exact_at_any_clock)
{
    const char *path =
        program(" ld a,81h\n out (1Eh),a\n ld b,9\nlp: djnz lp\n in a,(1Eh)\n halt\n");
    const char *host = clocks[_i][0];
    const char *clock = clocks[_i][1];
    struct run run = run_at(host, clock, path);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "halt");
    struct run played = SIDEPORT("run", "pcb42730", "--rev", "uncut", path, "--host", host,
                                 "--clock", clock, "--json", "--no-skip");
    const char *const keys[] = {"registers", "clocks", "findings"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        ck_assert(cJSON_Compare(test_json_at(run.json, keys[i]), test_json_at(played.json, keys[i]),
                                true));
}
END_TEST

/* The flag sets after line 193, and then every 262 lines of 228 clocks at 3.58 MHz. */
START_TEST(the_video_chip_keeps_its_own_time)
{
    const char *path = program(" ld b,3\nw: in a,(0BFh)\n rla\n jr nc,w\n djnz w\n halt\n");
    const char *const rates[] = {"2MHz", "3.58MHz", "10MHz"};
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++)
        ck_assert_double_eq_tol(test_json_number(run_at("colecovision", rates[i], path).json, "ns"),
                                (193 + 2 * 262) * 228 * 279.36, 30000);
}
END_TEST

static double worst_read(const char *host, const char *clock)
{
    struct run run = SIDEPORT("timing", "tests/cases/verdicts/rc-rom.json", "--host", host,
                              "--clock", clock, "--json");
    ck_assert_str_eq(test_json_string(run.json, "checks.0.kind"), "read_setup");
    return test_json_number(run.json, "checks.0.worst_slack_ns");
}

/* A fetch has one and a half clocks from /MREQ's edge, less delays that are the same at any clock.
 */
START_TEST(the_worst_delays_do_not_follow_the_clock)
{
    double own = worst_read("rc2014", "7.3728MHz");
    ck_assert_double_eq_tol(worst_read("rc2014", "4MHz") - own, 1.5 * (250 - 135.634), 0.001);
    ck_assert_double_eq_tol(worst_read("rc2014", "10MHz") - own, 1.5 * (100 - 135.634), 0.001);
    /* A Z80A takes 85 ns to /MREQ and needs 35 of setup, and a Z84C00 55 and 25. */
    ck_assert_double_eq_tol(worst_read("rc2014", "4MHz") - worst_read("z80", "4MHz"),
                            (85 + 35) - (55 + 25), 0.001);
}
END_TEST

START_TEST(a_clock_beyond_the_grade_is_no_clean_pass)
{
    struct run run = SIDEPORT("timing", "pcb42730", "--host", "z80", "--clock", "4.2MHz", "--json");
    ASSERT_CONTAINS(test_json_string(run.json, "not_measured.0"), "Z80A is made for 4 MHz");
    run = SIDEPORT("timing", "pcb42730", "--host", "z80", "--clock", "4MHz");
    ASSERT_CONTAINS(run.out, "Every margin is met, even at worst");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF(
        "clock", the_clock_sets_the_time_and_is_stated, the_hosts_own_clock_changes_nothing,
        a_bad_clock_is_refused, the_video_chip_keeps_its_own_time,
        the_worst_delays_do_not_follow_the_clock, a_clock_beyond_the_grade_is_no_clean_pass);
    test_add_loop(suite, skipping_is_exact_at_any_clock, sizeof clocks / sizeof *clocks);
    return suite;
}
