/* Delays, strengths and loops. The figures are those of the parts' data sheets. */
#include "tests/sim/rig.h"

#define TYPICAL SIM_OPTIONS_DEFAULT

static struct sim_options at_corner(enum corner corner)
{
    struct sim_options options = TYPICAL;
    options.corner = corner;
    return options;
}

static const char or_gate[] =
    "'parts': {'U1': {'type': '74LS32'}}, 'nets': {'A': ['U1.1'], 'B': ['U1.2']}";

START_TEST(a_pulse_as_long_as_the_delay_passes_and_a_shorter_one_does_not)
{
    struct breadboard *rig = rig_start(or_gate, TYPICAL, NAMES("A", "B"), "00", "U1.3");
    rig_set(rig, 100, "A", '1');
    rig_set(rig, 113, "A", '0');
    rig_set(rig, 200, "A", '1');
    rig_set(rig, 214, "A", '0');
    ck_assert_int_eq(rig_level(rig, 300, "U1.3"), '0');
    ck_assert_str_eq(rig->edge_levels, "10");
    ck_assert_int_eq(rig->edge_times[0], 214000);
    ck_assert_int_eq(rig->edge_times[1], 228000);
}
END_TEST

START_TEST(a_pending_change_keeps_its_time_and_simultaneous_changes_make_no_glitch)
{
    struct breadboard *rig = rig_start(or_gate, TYPICAL, NAMES("A", "B"), "00", "U1.3");
    rig_set(rig, 100, "A", '1');
    rig_set(rig, 110, "B", '1');
    rig_set(rig, 150, "B", '0');
    rig_set(rig, 200, "A", '0');
    rig_set(rig, 200, "B", '1');
    rig_level(rig, 300, "U1.3");
    ck_assert_str_eq(rig->edge_levels, "1");
    ck_assert_int_eq(rig->edge_times[0], 114000);
}
END_TEST

START_TEST(x_spreads_no_further_than_it_must_and_takes_the_shortest_delay)
{
    struct breadboard *rig =
        rig_start("'parts': {'U1': {'type': '74LS08'}}, 'nets': {'A': ['U1.1'], 'B': ['U1.2']}",
                  TYPICAL, NAMES("A", "B"), "0x", "U1.3");
    ck_assert_int_eq(rig_level(rig, 50, "U1.3"), '0');
    rig_set(rig, 100, "A", '1');
    ck_assert_int_eq(rig_level(rig, 200, "U1.3"), 'x');
    ck_assert_int_eq(rig->edge_times[0], 108000);
}
END_TEST

static const char nand_latch[] =
    "'parts': {'U1': {'type': '74LS00'}}, 'nets': {'/S': ['U1.1'], '/R': ['U1.4'], "
    "'Q': ['U1.3', 'U1.5'], '/Q': ['U1.6', 'U1.2']}";

START_TEST(a_latch_of_gates_powers_up_unknown_and_obeys_a_pulse)
{
    struct breadboard *rig = rig_start(nand_latch, TYPICAL, NAMES("/S", "/R"), "11", NULL);
    ck_assert_int_eq(rig_level(rig, 50, "Q"), 'x');
    rig_set(rig, 100, "/S", '0');
    rig_set(rig, 150, "/S", '1');
    ck_assert_int_eq(rig_level(rig, 300, "Q"), '1');
    ck_assert_int_eq(rig_level(rig, 300, "/Q"), '0');
    ck_assert_ptr_null(rig_finding(rig, FINDING_OSCILLATION, NULL));
    ck_assert_uint_gt(sim_storage_events(rig->sim), 0);

    struct sim_options seeded = TYPICAL;
    seeded.power_up = POWER_UP_RANDOM;
    rig = rig_start(nand_latch, seeded, NAMES("/S", "/R"), "11", NULL);
    ck_assert_int_eq(rig_level(rig, 50, "Q") + rig_level(rig, 50, "/Q"), '0' + '1');
}
END_TEST

START_TEST(a_latch_released_on_both_sides_ends_unknown_and_names_its_nets)
{
    struct breadboard *rig = rig_start(nand_latch, TYPICAL, NAMES("/S", "/R"), "00", NULL);
    rig_set(rig, 100, "/S", '1');
    rig_set(rig, 100, "/R", '1');
    ck_assert_int_eq(rig_level(rig, 1000, "Q"), 'x');
    ck_assert_int_eq(sim_next_event(rig->sim), PS_NEVER);
    const struct finding *finding = rig_finding(rig, FINDING_OSCILLATION, "U1.3");
    ck_assert_ptr_nonnull(finding);
    ck_assert_uint_eq(finding->count, 1);
    ASSERT_CONTAINS(finding->detail, "/Q");
}
END_TEST

START_TEST(a_ring_runs_at_six_gate_delays_and_is_stopped_in_the_end)
{
    struct breadboard *rig = rig_start(
        "'parts': {'U1': {'type': '74LS00'}}, 'nets': {'EN': ['U1.1'], 'A': ['U1.3', 'U1.4', "
        "'U1.5'], 'B': ['U1.6', 'U1.9', 'U1.10'], 'C': ['U1.8', 'U1.2']}",
        TYPICAL, NAMES("EN"), "0", "C");
    rig_set(rig, 100, "EN", '1');
    ck_assert_int_eq(rig_level(rig, 1000000000, "C"), 'x');
    ck_assert_int_eq(rig->edge_times[1002] - rig->edge_times[1000], 3 * (9000 + 10000));
    ck_assert_ptr_nonnull(rig_finding(rig, FINDING_OSCILLATION, "U1.8"));
    rig_set(rig, 1000000100, "EN", '0');
    ck_assert_int_eq(rig_level(rig, 1000000200, "C"), '1');
}
END_TEST

START_TEST(a_pull_up_holds_a_shared_net_and_opposite_drivers_fight)
{
    struct breadboard *rig = rig_start(
        "'parts': {'U1': {'type': '74LS125'}, 'R1': {'type': 'R', 'value': '4k7'}}, 'nets': "
        "{'G1': ['U1.1'], 'G2': ['U1.4'], 'GND': ['U1.2', 'U1.7'], 'VCC': ['U1.5', 'R1.1', "
        "'U1.14'], 'Y': ['U1.3', 'U1.6', 'R1.2']}",
        TYPICAL, NAMES("G1", "G2"), "11", NULL);
    ck_assert_int_eq(rig_level(rig, 0, "Y"), '1');
    rig_set(rig, 100, "G1", '0');
    ck_assert_int_eq(rig_level(rig, 200, "Y"), '0');
    ck_assert_ptr_null(rig_finding(rig, FINDING_CONTENTION, NULL));
    rig_set(rig, 300, "G2", '0');
    ck_assert_int_eq(rig_level(rig, 350, "Y"), 'x');
    rig_set(rig, 400, "G2", '1');
    rig_level(rig, 500, "Y");
    const struct finding *finding = rig_finding(rig, FINDING_CONTENTION, "U1.3");
    ck_assert_ptr_eq(finding, rig_finding(rig, FINDING_CONTENTION, "U1.6"));
    ck_assert_uint_eq(finding->count, 1);
    ck_assert_int_eq(finding->time, 312000);
    ck_assert_int_eq(finding->duration, 420000 - 312000);
}
END_TEST

START_TEST(a_series_resistor_beats_a_weaker_pull_and_equal_pulls_give_x)
{
    struct breadboard *rig = rig_start(
        "'parts': {'R1': {'type': 'R', 'value': '470'}, 'R2': {'type': 'R', 'value': '10k'}, "
        "'R3': {'type': 'R', 'value': '10k'}}, 'nets': {'A': ['R1.1'], 'Y': ['R1.2', 'R2.1', "
        "'R3.1'], 'VCC': ['R2.2'], 'GND': ['R3.2']}",
        TYPICAL, NAMES("A"), "0", NULL);
    ck_assert_int_eq(rig_level(rig, 0, "Y"), '0');
    rig_set(rig, 10, "A", '1');
    ck_assert_int_eq(rig_level(rig, 10, "Y"), '1');
    rig_set(rig, 20, "A", 'z');
    ck_assert_int_eq(rig_level(rig, 20, "Y"), 'x');
}
END_TEST

START_TEST(a_divider_is_seen_rightly_through_a_large_series_resistor)
{
    struct breadboard *rig = rig_start(
        "'parts': {'R1': {'type': 'R', 'value': '100k'}, 'R2': {'type': 'R', 'value': '10k'}, "
        "'R3': {'type': 'R', 'value': '1k'}}, 'nets': {'Y': ['R1.1'], 'MID': ['R1.2', 'R2.1', "
        "'R3.1'], 'VCC': ['R2.2'], 'GND': ['R3.2']}",
        TYPICAL, NAMES(NULL), "", NULL);
    ck_assert_int_eq(rig_level(rig, 0, "Y"), '0');
}
END_TEST

START_TEST(a_released_net_keeps_its_charge_and_then_floats_by_family)
{
    struct breadboard *rig =
        rig_start("'parts': {'U1': {'type': '74LS125'}, 'U2': {'type': '74HC125'}}, "
                  "'nets': {'G': ['U1.1', 'U2.1']}",
                  TYPICAL, NAMES("G"), "0", NULL);
    rig_set(rig, 100, "G", 'z');
    ck_assert_int_eq(rig_level(rig, 599, "G"), 'z');
    ck_assert_int_eq(rig_level(rig, 599, "U1.1"), '0');
    ck_assert_ptr_null(rig_finding(rig, FINDING_FLOATING_INPUT, "U1.1"));
    ck_assert_int_eq(rig_level(rig, 600, "U1.1"), '1');
    ck_assert_int_eq(rig_level(rig, 600, "U2.1"), 'x');
    ck_assert_int_eq(rig_finding(rig, FINDING_FLOATING_INPUT, "U1.1")->time, 600000);
    ck_assert_int_eq(rig_level(rig, 700, "U1.3"), 'z');
}
END_TEST

START_TEST(an_output_against_a_supply_loses_and_is_reported)
{
    struct breadboard *rig =
        rig_start("'parts': {'U1': {'type': '74LS04'}}, 'nets': {'A': ['U1.1'], "
                  "'GND': ['U1.2', 'U1.7'], 'VCC': ['U1.14']}",
                  TYPICAL, NAMES("A"), "0", NULL);
    ck_assert_int_eq(rig_level(rig, 50, "U1.2"), '0');
    ck_assert_int_eq(rig_finding(rig, FINDING_CONTENTION, "U1.2")->duration, 50000);
}
END_TEST

static struct breadboard *transceiver(enum corner corner, const char *levels, const char *watched)
{
    static const char *const inputs[] = {"DIR", "/OE", "A", "B", NULL};
    return rig_start("'parts': {'U1': {'type': '74LS245'}}, 'nets': {'DIR': ['U1.1'], "
                     "'/OE': ['U1.19'], 'A': ['U1.2'], 'B': ['U1.18']}",
                     at_corner(corner), inputs, levels, watched);
}

START_TEST(a_transceiver_has_its_own_data_enable_and_disable_delays)
{
    /* The 74LS245's figures: enable to the first level, data, and disable from the second. */
    static const struct {
        enum corner corner;
        const char *levels;
        ps_t ns[3];
    } cases[] = {{CORNER_TYP, "01z", {27, 8, 15}},
                 {CORNER_TYP, "10z", {25, 8, 15}},
                 {CORNER_MAX, "01z", {40, 12, 28}},
                 {CORNER_MAX, "10z", {40, 12, 25}}};
    for (size_t run = 0; run < 2 * ARRAY_LENGTH(cases); run++) {
        bool a_to_b = run % 2;
        const char *levels = cases[run / 2].levels;
        struct breadboard *rig =
            transceiver(cases[run / 2].corner, test_format(a_to_b ? "11%cz" : "01z%c", levels[0]),
                        a_to_b ? "B" : "A");
        rig_set(rig, 100, "/OE", '0');
        rig_set(rig, 200, a_to_b ? "A" : "B", levels[1]);
        rig_set(rig, 300, "/OE", '1');
        rig_level(rig, 400, "A");
        ck_assert_str_eq(rig->edge_levels, levels);
        for (ps_t edge = 0; edge < 3; edge++)
            ck_assert_int_eq(rig->edge_times[edge],
                             (100 * (edge + 1) + cases[run / 2].ns[edge]) * PS_PER_NS);
    }
}
END_TEST

/* The 74LS245 takes 25 ns to drive, and the 74LS541 20 ns. */
START_TEST(two_clean_edges_are_a_glitch_only_if_the_output_stirs)
{
    struct breadboard *rig = rig_start(
        "'parts': {'U1': {'type': '74LS245'}}, 'nets': {'DIR': ['U1.1'], '/OE': ['U1.19']}",
        TYPICAL, NAMES("DIR", "/OE"), "00", NULL);
    rig_set(rig, 100, "DIR", '1');
    rig_set(rig, 103, "/OE", '1');
    rig_level(rig, 200, "DIR");
    ck_assert_ptr_null(rig_finding(rig, FINDING_GLITCH, NULL));

    rig =
        rig_start("'parts': {'U1': {'type': '74LS541'}}, 'nets': {'G1': ['U1.1'], 'G2': ['U1.19']}",
                  TYPICAL, NAMES("G1", "G2"), "10", NULL);
    rig_set(rig, 100, "G1", '0');
    rig_set(rig, 123, "G2", '1');
    rig_level(rig, 200, "G1");
    ASSERT_CONTAINS(rig_finding(rig, FINDING_GLITCH, "U1.1")->detail, "edges at U1.1 and U1.19");
}
END_TEST

START_TEST(a_runt_at_an_enable_is_a_glitch_with_its_width)
{
    struct breadboard *rig =
        rig_start("'parts': {'U1': {'type': '74LS240'}}, 'nets': {'G': ['U1.1']}", TYPICAL,
                  NAMES("G"), "1", NULL);
    rig_set(rig, 100, "G", '0');
    rig_set(rig, 107, "G", '1');
    rig_level(rig, 200, "G");
    const struct finding *finding = rig_finding(rig, FINDING_GLITCH, "U1.1");
    ck_assert_int_eq(finding->duration, 7000);
    ck_assert_uint_eq(finding->count, 1);
}
END_TEST

START_TEST(an_oscillator_keeps_its_frequency)
{
    struct breadboard *rig = rig_start(
        "'parts': {'X1': {'type': 'oscillator', 'value': '3MHz'}}, 'nets': {'C': ['X1.OUT']}",
        TYPICAL, NAMES(NULL), "", "C");
    rig_level(rig, 1000000, "C");
    ck_assert_int_eq(rig->edge_times[2999], 500 * PS_PER_US);
}
END_TEST

START_TEST(the_loop_through_a_transceiver_is_no_storage)
{
    size_t count = 0;
    sim_storage(transceiver(CORNER_TYP, "100z", NULL)->sim, &count);
    ck_assert_uint_eq(count, 0);
}
END_TEST

START_TEST(a_cut_enable_is_named_and_reads_by_family)
{
    for (int is_cmos = 0; is_cmos < 2; is_cmos++) {
        struct breadboard *rig = rig_start(
            test_format("'parts': {'U1': {'type': '%s'}}, 'nets': {'A': ['U1.2'], 'Y': ['U1.3']}",
                        is_cmos ? "74HC125" : "74LS125"),
            TYPICAL, NAMES("A"), "0", NULL);
        ck_assert_int_eq(rig_level(rig, 100, "U1.1"), is_cmos ? 'x' : '1');
        ck_assert_int_eq(rig_level(rig, 100, "Y"), is_cmos ? 'x' : 'z');
        ck_assert_ptr_nonnull(rig_finding(rig, FINDING_FLOATING_INPUT, "U1.1"));
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("nets", a_pulse_as_long_as_the_delay_passes_and_a_shorter_one_does_not,
                    a_pending_change_keeps_its_time_and_simultaneous_changes_make_no_glitch,
                    x_spreads_no_further_than_it_must_and_takes_the_shortest_delay,
                    a_latch_of_gates_powers_up_unknown_and_obeys_a_pulse,
                    a_latch_released_on_both_sides_ends_unknown_and_names_its_nets,
                    a_ring_runs_at_six_gate_delays_and_is_stopped_in_the_end,
                    a_pull_up_holds_a_shared_net_and_opposite_drivers_fight,
                    a_series_resistor_beats_a_weaker_pull_and_equal_pulls_give_x,
                    a_divider_is_seen_rightly_through_a_large_series_resistor,
                    a_released_net_keeps_its_charge_and_then_floats_by_family,
                    an_output_against_a_supply_loses_and_is_reported,
                    a_transceiver_has_its_own_data_enable_and_disable_delays,
                    two_clean_edges_are_a_glitch_only_if_the_output_stirs,
                    a_runt_at_an_enable_is_a_glitch_with_its_width,
                    an_oscillator_keeps_its_frequency, the_loop_through_a_transceiver_is_no_storage,
                    a_cut_enable_is_named_and_reads_by_family);
}
