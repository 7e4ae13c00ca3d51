/* Flip-flops and their limits. The 74LS74 needs 20 ns of setup, 5 of hold and a pulse of 25. */
#include "tests/sim/rig.h"

#define FLIP_FLOP_NETS "'/CLR': ['U1.1'], 'D': ['U1.2'], '/PRE': ['U1.4']"

/* The levels are those of /CLR, D, CLK and /PRE. */
static struct breadboard *flip_flop(const char *levels)
{
    static const char *const inputs[] = {"/CLR", "D", "CLK", "/PRE", NULL};
    struct sim_options options = SIM_OPTIONS_DEFAULT;
    options.power_up = POWER_UP_0;
    return rig_start(
        "'parts': {'U1': {'type': '74LS74'}}, 'nets': {'CLK': ['U1.3'], " FLIP_FLOP_NETS "}",
        options, inputs, levels, "U1.5");
}

#define MET PS_NEVER

/* The slack that a finding gives, or MET if there is none. */
static ps_t slack_at(struct breadboard *rig, enum finding_kind kind, const char *pin)
{
    const struct finding *finding = rig_finding(rig, kind, pin);
    return finding ? finding->slack : MET;
}

START_TEST(settling_is_not_an_edge_whatever_the_order_of_parts)
{
    static const char *const orders[] = {"'U1': {'type': '74LS74'}, 'U2': {'type': '74LS04'}",
                                         "'U2': {'type': '74LS04'}, 'U1': {'type': '74LS74'}"};
    struct sim_options options = SIM_OPTIONS_DEFAULT;
    options.power_up = POWER_UP_0;
    for (int run = 0; run < 4; run++) {
        struct breadboard *rig =
            rig_start(test_format("'parts': {%s}, 'nets': {'A': ['U2.1'], 'CLK': "
                                  "['U2.2', 'U1.3'], " FLIP_FLOP_NETS "}",
                                  orders[run % 2]),
                      options, NAMES("/CLR", "D", "A", "/PRE"), run / 2 ? "1111" : "1101", NULL);
        ck_assert_int_eq(rig_level(rig, 100, "U1.5"), '0');
        ck_assert_uint_eq(sim_storage_events(rig->sim), 0);
    }
}
END_TEST

START_TEST(set_and_clear_together_give_two_highs_and_the_last_released_wins)
{
    for (int clear_is_last = 0; clear_is_last < 2; clear_is_last++) {
        struct breadboard *rig = flip_flop("0000");
        ck_assert_int_eq(rig_level(rig, 50, "U1.5"), '1');
        ck_assert_int_eq(rig_level(rig, 50, "U1.6"), '1');
        rig_set(rig, 100, clear_is_last ? "/PRE" : "/CLR", '1');
        rig_set(rig, 200, clear_is_last ? "/CLR" : "/PRE", '1');
        ck_assert_int_eq(rig_level(rig, 300, "U1.5"), clear_is_last ? '0' : '1');
        ck_assert_int_eq(rig_level(rig, 300, "U1.6"), clear_is_last ? '1' : '0');
        ck_assert_ptr_null(rig_finding(rig, FINDING_RACE, NULL));
    }
}
END_TEST

START_TEST(set_and_clear_released_together_give_x_and_a_warning)
{
    struct breadboard *rig = flip_flop("0000");
    rig_set(rig, 100, "/PRE", '1');
    rig_set(rig, 100, "/CLR", '1');
    ck_assert_int_eq(rig_level(rig, 200, "U1.5"), 'x');
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_RACE, "U1.4"));
    ck_assert(!finding_log_has_error(sim_findings(rig->sim)));
}
END_TEST

START_TEST(setup_fails_at_19_ns_and_passes_at_20)
{
    for (ps_t lead = 19; lead <= 20; lead++) {
        struct breadboard *rig = flip_flop("1001");
        rig_set(rig, 100 - lead, "D", '1');
        rig_set(rig, 100, "CLK", '1');
        ck_assert_int_eq(rig_level(rig, 200, "U1.5"), '1');
        ck_assert_int_eq(rig->edge_times[0], 113000);
        ck_assert_int_eq(slack_at(rig, FINDING_SETUP, "U1.2"), lead == 19 ? -1000 : MET);
    }
}
END_TEST

START_TEST(a_decoder_chain_passes_at_typical_and_fails_at_maximum)
{
    for (enum corner corner = 0; corner < CORNER_COUNT; corner++) {
        struct sim_options options = SIM_OPTIONS_DEFAULT;
        options.corner = corner;
        struct breadboard *rig = rig_start(
            "'parts': {'U1': {'type': '74LS74'}, 'U2': {'type': '74LS32'}}, 'nets': {'A': ['U2.1', "
            "'U2.2'], 'B': ['U2.3', 'U2.4', 'U2.5'], 'D': ['U2.6', 'U1.2'], 'CLK': ['U1.3']}",
            options, NAMES("A", "CLK"), "00", NULL);
        rig_set(rig, 100, "A", '1');
        rig_set(rig, 150, "CLK", '1');
        rig_level(rig, 200, "D");
        ck_assert_int_eq(slack_at(rig, FINDING_SETUP, "U1.2"), corner == CORNER_MAX ? -14000 : MET);
    }
}
END_TEST

START_TEST(a_change_inside_the_hold_time_is_an_error_and_a_release_only_a_warning)
{
    static const struct {
        ps_t after;
        char level;
        bool error, warning;
    } cases[] = {{4, '1', true, false},
                 {5, '1', false, false},
                 {4, 'z', false, true},
                 {5, 'z', false, false}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct breadboard *rig = flip_flop("1001");
        rig_set(rig, 100, "CLK", '1');
        rig_set(rig, 100 + cases[i].after, "D", cases[i].level);
        rig_level(rig, 200, "D");
        ck_assert_int_eq(rig_finding(rig, FINDING_HOLD, "U1.2") != NULL, cases[i].error);
        ck_assert_int_eq(rig_finding(rig, FINDING_FLOATING_LATCHED, "U1.2") != NULL,
                         cases[i].warning);
    }
}
END_TEST

START_TEST(a_short_clock_pulse_is_reported_with_its_width)
{
    for (ps_t width = 24; width <= 25; width++) {
        struct breadboard *rig = flip_flop("1001");
        rig_set(rig, 100, "CLK", '1');
        rig_set(rig, 100 + width, "CLK", '0');
        rig_level(rig, 200, "D");
        const struct finding *finding = rig_finding(rig, FINDING_PULSE_WIDTH, "U1.3");
        ck_assert_int_eq(finding ? finding->duration : 0, width == 24 ? 24000 : 0);
    }
}
END_TEST

START_TEST(an_unknown_clock_spoils_only_a_bit_that_could_differ)
{
    struct breadboard *rig = flip_flop("1001");
    rig_set(rig, 100, "CLK", 'x');
    rig_set(rig, 200, "CLK", '0');
    ck_assert_int_eq(rig_level(rig, 300, "U1.5"), '0');
    ck_assert_ptr_null(rig_finding(rig, FINDING_UNKNOWN_LATCHED, NULL));
    rig_set(rig, 300, "D", '1');
    rig_set(rig, 400, "CLK", 'x');
    ck_assert_int_eq(rig_level(rig, 500, "U1.5"), 'x');
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_UNKNOWN_LATCHED, "U1.3"));
}
END_TEST

START_TEST(storing_a_floating_or_unknown_level_names_the_pin)
{
    struct breadboard *rig = flip_flop("1z01");
    rig_set(rig, 100, "CLK", '1');
    rig_set(rig, 200, "CLK", '0');
    ck_assert_int_eq(rig_level(rig, 200, "U1.5"), '1');
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_FLOATING_LATCHED, "U1.2"));
    ck_assert_ptr_null(rig_finding(rig, FINDING_UNKNOWN_LATCHED, NULL));
    rig_set(rig, 300, "D", 'x');
    rig_set(rig, 400, "CLK", '1');
    ck_assert_int_eq(rig_level(rig, 500, "U1.5"), 'x');
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_UNKNOWN_LATCHED, "U1.2"));
}
END_TEST

START_TEST(a_clock_period_fails_at_39_ns_and_passes_at_40)
{
    for (ps_t period = 39; period <= 40; period++) {
        struct breadboard *rig = flip_flop("1001");
        rig_set(rig, 100, "CLK", '1');
        rig_set(rig, 125, "CLK", '0');
        rig_set(rig, 100 + period, "CLK", '1');
        rig_level(rig, 200, "D");
        ck_assert_int_eq(slack_at(rig, FINDING_PULSE_WIDTH, "U1.3"), period == 39 ? -1000 : MET);
    }
}
END_TEST

/* The 74LS161 needs its clear released 25 ns before the clock. */
START_TEST(recovery_counts_from_a_release_and_not_from_a_clear)
{
    static const struct {
        const char *start;
        char level;
        ps_t lead, slack;
    } cases[] = {{"00", '1', 24, -1000}, {"00", '1', 25, MET}, {"10", '0', 5, MET}};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct breadboard *rig = rig_start(
            "'parts': {'U1': {'type': '74LS161'}}, 'nets': {'/CLR': ['U1.1'], 'CLK': ['U1.2']}",
            SIM_OPTIONS_DEFAULT, NAMES("/CLR", "CLK"), cases[i].start, NULL);
        rig_set(rig, 100 - cases[i].lead, "/CLR", cases[i].level);
        rig_set(rig, 100, "CLK", '1');
        rig_level(rig, 200, "CLK");
        ck_assert_int_eq(slack_at(rig, FINDING_SETUP, "U1.1"), cases[i].slack);
    }
}
END_TEST

START_TEST(an_unknown_preset_leaves_a_low_bit_unknown)
{
    struct breadboard *rig = flip_flop("1001");
    rig_set(rig, 100, "/PRE", 'x');
    rig_set(rig, 200, "/PRE", '1');
    ck_assert_int_eq(rig_level(rig, 300, "U1.5"), 'x');
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_UNKNOWN_LATCHED, "U1.4"));
}
END_TEST

/* The 74LS377 takes its data 20 ns before the clock, but only while /G is low. */
START_TEST(a_register_stores_and_has_a_setup_unless_it_is_surely_disabled)
{
    for (const char *enable = "0x1"; *enable; enable++) {
        struct breadboard *rig = rig_start(
            "'parts': {'U1': {'type': '74LS377'}}, 'nets': {'/G': ['U1.1'], "
            "'D': ['U1.3'], 'CLK': ['U1.11']}",
            SIM_OPTIONS_DEFAULT, NAMES("/G", "D", "CLK"), test_format("%c00", *enable), NULL);
        rig_set(rig, 90, "D", '1');
        rig_set(rig, 100, "CLK", '1');
        rig_level(rig, 200, "CLK");
        ck_assert_int_eq(rig_finding(rig, FINDING_SETUP, "U1.3") != NULL, *enable != '1');
        ck_assert_int_eq(sim_storage_events(rig->sim) > 0, *enable != '1');
    }
}
END_TEST

START_TEST(a_latch_that_closes_on_a_floating_or_unknown_level_names_the_pin)
{
    for (const char *data = "0zx"; *data; data++) {
        struct breadboard *rig = rig_start(
            "'parts': {'U1': {'type': '74LS373'}}, 'nets': {'D': ['U1.3'], 'LE': ['U1.11']}",
            SIM_OPTIONS_DEFAULT, NAMES("D", "LE"), test_format("%c1", *data), NULL);
        rig_set(rig, 100, "LE", '0');
        rig_level(rig, 200, "LE");
        ck_assert_int_eq(rig_finding(rig, FINDING_FLOATING_LATCHED, "U1.3") != NULL, *data == 'z');
        ck_assert_int_eq(rig_finding(rig, FINDING_UNKNOWN_LATCHED, "U1.3") != NULL, *data == 'x');
    }
}
END_TEST

START_TEST(data_that_bounces_after_one_edge_misses_its_hold_once)
{
    struct breadboard *rig = flip_flop("1001");
    rig_set(rig, 100, "CLK", '1');
    rig_set(rig, 102, "D", '1');
    rig_set(rig, 104, "D", '0');
    rig_level(rig, 200, "D");
    ck_assert_int_eq(slack_at(rig, FINDING_HOLD, "U1.2"), (2 - 5) * PS_PER_NS);
    ck_assert_uint_eq(rig_finding(rig, FINDING_HOLD, "U1.2")->count, 1);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("storage", settling_is_not_an_edge_whatever_the_order_of_parts,
                    set_and_clear_together_give_two_highs_and_the_last_released_wins,
                    set_and_clear_released_together_give_x_and_a_warning,
                    setup_fails_at_19_ns_and_passes_at_20,
                    a_decoder_chain_passes_at_typical_and_fails_at_maximum,
                    a_change_inside_the_hold_time_is_an_error_and_a_release_only_a_warning,
                    a_short_clock_pulse_is_reported_with_its_width,
                    an_unknown_clock_spoils_only_a_bit_that_could_differ,
                    storing_a_floating_or_unknown_level_names_the_pin,
                    a_clock_period_fails_at_39_ns_and_passes_at_40,
                    recovery_counts_from_a_release_and_not_from_a_clear,
                    an_unknown_preset_leaves_a_low_bit_unknown,
                    a_register_stores_and_has_a_setup_unless_it_is_surely_disabled,
                    a_latch_that_closes_on_a_floating_or_unknown_level_names_the_pin,
                    data_that_bounces_after_one_edge_misses_its_hold_once);
}
