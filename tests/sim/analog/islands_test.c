/* Islands in the kernel. Expected values are the circuits' textbook formulas. */
#include "base/core/core.h"
#include "tests/sim/analog/bench.h"

#define RC_PARTS                                                                                   \
    "'U1': {'type': '74HC04'}, 'R1': {'type': 'R', 'value': '10k'},"                               \
    "'C1': {'type': 'C', 'value': '100n'}"
#define RELAY_PARTS "'K1': {'type': 'DS1E', 'parameters': {'pick_up': 3.5, 'drop_out': 0.5}}"

static struct sim *rc_delay(void)
{
    return bench_of(
        wired(RC_PARTS, "'A': ['R1.1'], 'Y': ['R1.2', 'C1.1', 'U1.1'], 'GND': ['C1.2']"), 1);
}

START_TEST(an_rc_follows_its_exponential_and_then_sleeps)
{
    struct sim *sim = rc_delay();
    ck_assert(sim_next_event(sim) == PS_NEVER);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_run_until(sim, 691 * PS_PER_US);
    ck_assert_int_eq(level_at(sim, "U1.2"), LEVEL_1);
    sim_run_until(sim, 696 * PS_PER_US); /* RC ln 2 is 693 us */
    ck_assert_int_eq(level_at(sim, "U1.2"), LEVEL_0);
    sim_run_until(sim, 2 * PS_PER_MS);
    ASSERT_NEAR(volts_at(sim, "Y"), 5 * (1 - exp(-2)), 0.003);
    sim_run_until(sim, 20 * PS_PER_MS);
    ck_assert(sim_next_event(sim) == PS_NEVER);
    ASSERT_NEAR(volts_at(sim, "Y"), 5, 1e-4);
}
END_TEST

START_TEST(short_pulses_add_up)
{
    struct sim *sim = rc_delay();
    for (ps_t time = 0; time < PS_PER_MS; time += PS_PER_US) {
        sim_force(sim, time, 0, LEVEL_1);
        sim_force(sim, time + 250 * PS_PER_NS, 0, LEVEL_0);
    }
    sim_run_until(sim, PS_PER_MS);
    ASSERT_NEAR(volts_at(sim, "Y"), 1.25 * (1 - exp(-1)), 0.01);
}
END_TEST

START_TEST(a_series_circuit_rings_at_its_own_frequency)
{
    struct sim *sim = bench_of(wired("'L1': {'type': 'L', 'value': '1m'},"
                                     "'C1': {'type': 'C', 'value': '1u'}",
                                     "'A': ['L1.1'], 'Y': ['L1.2', 'C1.1'], 'GND': ['C1.2']"),
                               1);
    double half_period = M_PI * sqrt(1e-3 * 1e-6);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_run_until(sim, (ps_t)(5 * half_period * 1e12));
    /* The source's 1 ohm damps it by R/2L. */
    ASSERT_NEAR(volts_at(sim, "Y"), 5 * (1 + exp(-510 * 5 * half_period)), 0.01);
}
END_TEST

START_TEST(an_open_collector_lets_go_at_once)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74LS05'}, 'U2': {'type': '74HC04'},"
                       "'R1': {'type': 'R', 'value': '1k'}, 'C1': {'type': 'C', 'value': '100p'}",
                       "'A': ['U1.1'], 'Y': ['U1.2', 'R1.1', 'C1.1', 'U2.1'], 'VCC': ['R1.2'],"
                       "'GND': ['C1.2']"),
                 1);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_force(sim, PS_PER_US, 0, LEVEL_0);
    sim_run_until(sim, 1050 * PS_PER_NS);
    ck_assert_int_eq(level_at(sim, "U2.1"), LEVEL_0);
    sim_run_until(sim, 1120 * PS_PER_NS);
    ck_assert_int_eq(level_at(sim, "U2.1"), LEVEL_1);
}
END_TEST

START_TEST(a_diode_and_passes_only_the_unknowns_that_matter)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74HC04'}, 'D1': {'type': '1N4148'},"
                       "'D2': {'type': '1N4148'}, 'R1': {'type': 'R', 'value': '10k'}",
                       "'A': ['D1.K'], 'B': ['D2.K'], 'Y': ['D1.A', 'D2.A', 'R1.1', 'U1.1'],"
                       "'VCC': ['R1.2']"),
                 2);
    static const char *const rows[] = {"000", "010", "100", "111", "x00", "x1x", "z11", "000"};
    for (size_t i = 0; i < ARRAY_LENGTH(rows); i++) {
        ps_t time = (ps_t)i * PS_PER_US;
        for (size_t input = 0; input < 2; input++)
            sim_force(sim, time, input, (enum level)strcspn("01xz", (char[]){rows[i][input], 0}));
        sim_run_until(sim, time);
        ck_assert_msg(level_char(level_at(sim, "U1.1")) == rows[i][2], "row %s", rows[i]);
    }
    ASSERT_CONTAINS(finding_text(sim, FINDING_UNKNOWN_DRIVE), "A is unknown");
}
END_TEST

START_TEST(an_input_behind_a_blocking_diode_floats)
{
    struct sim *sim = bench_of(wired("'U1': {'type': '74HC04'}, 'D1': {'type': '1N4148'}",
                                     "'A': ['D1.A'], 'Y': ['D1.K', 'U1.1']"),
                               1);
    ck_assert_int_eq(level_at(sim, "U1.1"), LEVEL_X);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_run_until(sim, PS_PER_US);
    ck_assert_int_eq(level_at(sim, "U1.1"), LEVEL_1);
}
END_TEST

START_TEST(a_schmitt_trigger_oscillates_through_its_rc)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74HC14'}, 'R1': {'type': 'R', 'value': '10k'},"
                       "'C1': {'type': 'C', 'value': '100n'}",
                       "'OUT': ['U1.2', 'R1.1'], 'Y': ['R1.2', 'C1.1', 'U1.1'], 'GND': ['C1.2']"),
                 0);
    const struct part_dc *dc = &component_at(sim_netlist(sim), "U1")->part->dc;
    double high = dc->threshold_volts + dc->hysteresis_volts / 2;
    double low = high - dc->hysteresis_volts;
    double period = 1e-3 * log((5 - low) / (5 - high) * high / low);
    unsigned edges = 0;
    enum level before = LEVEL_X;
    for (ps_t time = 0; time < 100 * PS_PER_MS; time += 20 * PS_PER_US) {
        sim_run_until(sim, time);
        edges += level_at(sim, "OUT") != before;
        before = level_at(sim, "OUT");
    }
    ASSERT_NEAR(edges, 2 * 0.1 / period, 0.02);
    ck_assert_ptr_null(finding_text(sim, FINDING_OSCILLATION));
}
END_TEST

START_TEST(an_inverter_biased_as_an_amplifier_ends_as_unknown)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74LS04'}, 'R1': {'type': 'R', 'value': '470'},"
                       "'C1': {'type': 'C', 'value': '22p'}",
                       "'OUT': ['U1.2', 'R1.1'], 'Y': ['R1.2', 'C1.1', 'U1.1'], 'GND': ['C1.2']"),
                 0);
    sim_run_until(sim, 10 * PS_PER_S);
    ck_assert_ptr_nonnull(finding_text(sim, FINDING_OSCILLATION));
    ck_assert_int_eq(level_at(sim, "OUT"), LEVEL_X);
}
END_TEST

START_TEST(a_zener_holds_its_voltage)
{
    struct sim *sim = bench_of(wired("'D1': {'type': 'zener', 'parameters': {'BV': 3.3}},"
                                     "'R1': {'type': 'R', 'value': '340'}",
                                     "'VCC': ['R1.1'], 'Y': ['R1.2', 'D1.K'], 'GND': ['D1.A']"),
                               0);
    ASSERT_NEAR(volts_at(sim, "Y"), 3.3, 0.005);
    ASSERT_NEAR(part_reading(sim, QUANTITY_AMPS, "D1"), -5e-3, 0.01);
}
END_TEST

static double metered(const struct sim *sim, const char *name)
{
    double volts = NAN;
    ck_assert(analog_meter(sim, point_at(sim, name).net, &volts));
    return volts;
}

START_TEST(a_meter_loads_what_it_measures)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': '74LS04'}, 'R1': {'type': 'R', 'value': '10M'},"
                       "'C1': {'type': 'C', 'value': '1n'}",
                       "'VCC': ['R1.1'], 'Y': ['R1.2', 'C1.1'], 'GND': ['C1.2'], 'A': ['U1.1']"),
                 1);
    ASSERT_NEAR(metered(sim, "Y"), 2.5, 0.001);
    ASSERT_NEAR(volts_at(sim, "Y"), 5, 0.001);
    ASSERT_NEAR(metered(sim, "U1.2"), 3.4, 0.001);
}
END_TEST

START_TEST(a_meter_reads_through_parts_that_make_no_island)
{
    struct sim *sim = bench_of(
        built(parsed("'supplies': {'VCC': 5, 'GND': 0, 'VPP': 12}, 'parts': {"
                     "'U1': {'type': '74LS06'}, 'U2': {'type': '74LS04'}, 'D1': {'type': '1N4148'},"
                     "'R1': {'type': 'R', 'value': '10k'}, 'R2': {'type': 'R', 'value': '1k'},"
                     "'R3': {'type': 'R', 'value': '1k'}, 'R4': {'type': 'R', 'value': '10k'}},"
                     "'nets': {'A': ['U1.1'], 'VPP': ['R1.1', 'D1.A'], 'HIGH': ['U1.2', 'R1.2'],"
                     "'VCC': ['R2.1'], 'HALF': ['R2.2', 'R3.1'], 'WEAK': ['R4.1', 'U2.1'],"
                     "'GND': ['R3.2', 'R4.2']}"),
              NULL, NULL),
        1);
    ASSERT_NEAR(metered(sim, "HIGH"), 12, 0.002);
    ASSERT_NEAR(metered(sim, "HALF"), 2.5, 0.001);
    /* At the meter's 1 uA, the diode's data sheet gives 0.27 V. */
    ASSERT_NEAR(metered(sim, "D1.K"), 12 - 0.27, 0.005);
    /* An LS input gives some 0.2 mA, so 10 k leaves it between the levels. */
    ck_assert_double_gt(metered(sim, "WEAK"), 0.8);
    ck_assert_double_lt(metered(sim, "WEAK"), 2);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_run_until(sim, PS_PER_US);
    ck_assert_double_lt(metered(sim, "HIGH"), 0.4);
}
END_TEST

START_TEST(contacts_change_over_and_logic_sees_the_bounce)
{
    struct sim *sim =
        bench_of(wired(RELAY_PARTS ", 'U1': {'type': '74LS04'}",
                       "'A': ['K1.COIL+'], 'GND': ['K1.COIL-', 'K1.COM'], 'NO': ['K1.NO', 'U1.1'],"
                       "'NC': ['K1.NC', 'U1.3']"),
                 1);
    ck_assert_int_eq(level_at(sim, "U1.2"), LEVEL_0);
    ck_assert_int_eq(level_at(sim, "U1.4"), LEVEL_1);
    sim_force(sim, 0, 0, LEVEL_1);
    unsigned edges = 0;
    for (ps_t time = 0; time < 10 * PS_PER_MS; time += PS_PER_US) {
        enum level before = level_at(sim, "U1.2");
        sim_run_until(sim, time);
        edges += level_at(sim, "U1.2") != before;
        ck_assert(level_at(sim, "NO") != LEVEL_0 || level_at(sim, "NC") != LEVEL_0);
        ck_assert(time > 3800 * PS_PER_US || !edges); /* 0.84 ms to 70 %, and 3 ms of travel */
    }
    ck_assert(edges >= 3 && edges % 2 == 1);
    ck_assert_int_eq(level_at(sim, "U1.4"), LEVEL_0);
}
END_TEST

START_TEST(a_coil_straight_on_an_output_breaks_it_down)
{
    struct sim *sim =
        bench_of(wired(RELAY_PARTS ", 'U1': {'type': '74LS04'}",
                       "'A': ['U1.1'], 'Y': ['U1.2', 'K1.COIL-'], 'VCC': ['K1.COIL+']"),
                 1);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_force(sim, 10 * PS_PER_MS, 0, LEVEL_0);
    sim_run_until(sim, 20 * PS_PER_MS);
    ASSERT_CONTAINS(finding_text(sim, FINDING_OVERVOLTAGE), "U1 (74LS04) has a peak of 40.");
    ASSERT_NEAR(volts_at(sim, "Y"), 5, 0.001);
}
END_TEST

START_TEST(a_polarised_coil_ignores_a_reversed_current)
{
    struct sim *sim = bench_of(wired(RELAY_PARTS, "'VCC': ['K1.COIL-'], 'GND': ['K1.COIL+']"), 0);
    sim_run_until(sim, PS_PER_S);
    ASSERT_NEAR(part_reading(sim, QUANTITY_AMPS, "K1"), -5.0 / 360, 0.001);
    ck_assert(part_reading(sim, QUANTITY_CLOSED, "K1") == 0);
}
END_TEST

START_TEST(parts_that_short_a_supply_are_named)
{
    static const char *const parts[] = {"'1N4001'", "'L', 'value': '1m'", "'R', 'value': '0.1'"};
    for (size_t i = 0; i < ARRAY_LENGTH(parts); i++) {
        const char *nets = "'VCC': ['X1.2'], 'GND': ['X1.1']";
        struct sim *sim = bench_of(wired(test_format("'X1': {'type': %s}", parts[i]), nets), 0);
        ASSERT_CONTAINS(finding_text(sim, FINDING_SHORT), "X1 shorts a supply");
    }
}
END_TEST

START_TEST(an_island_without_a_solution_is_named_and_unknown)
{
    struct sim *sim =
        bench_of(wired("'K1': {'type': 'DS1E', 'parameters': {'coil_inductance': 1e300}},"
                       "'U1': {'type': '74LS04'}, 'R1': {'type': 'R', 'value': '1k'}",
                       "'A': ['K1.COIL+'], 'Y': ['K1.COIL-', 'R1.1', 'U1.1'], 'VCC': ['R1.2']"),
                 1);
    sim_run_until(sim, PS_PER_S);
    ASSERT_CONTAINS(finding_text(sim, FINDING_UNSOLVED), "K1, R1 could not be solved");
    ck_assert_int_eq(level_at(sim, "U1.2"), LEVEL_X);
    double volts;
    ck_assert(!analog_read(sim, (struct gauge){QUANTITY_VOLTS, point_at(sim, "Y").net}, &volts));
}
END_TEST

/* A chain of 10 ohm resistors from A down to a diode. */
static struct sim *ladder(unsigned length)
{
    struct strbuf parts = {0};
    struct strbuf nets = {0};
    strbuf_append(&parts, "'D1': {'type': '1N4148'}");
    strbuf_printf(&nets, "'A': ['R1.1'], 'Y': ['R%u.2', 'D1.A'], 'GND': ['D1.K']", length);
    for (unsigned i = 1; i <= length; i++) {
        strbuf_printf(&parts, ", 'R%u': {'type': 'R', 'value': '10'}", i);
        if (i < length)
            strbuf_printf(&nets, ", 'N%u': ['R%u.2', 'R%u.1']", i, i, i + 1);
    }
    struct sim *sim = bench_of(wired(parts.data, nets.data), 1);
    strbuf_finish(&parts);
    strbuf_finish(&nets);
    sim_force(sim, 0, 0, LEVEL_1);
    sim_run_until(sim, PS_PER_US);
    return sim;
}

START_TEST(islands_work_up_to_their_limit_and_say_so_beyond_it)
{
    ASSERT_NEAR(part_reading(ladder(499), QUANTITY_AMPS, "D1"), 4.4 / 4990, 0.01);
    ASSERT_CONTAINS(finding_text(ladder(500), FINDING_UNSOLVED), "more than 500 nodes");
}
END_TEST

START_TEST(dangling_and_decoupling_parts_make_no_island)
{
    struct sim *sim = bench_of(
        wired(RC_PARTS ", 'C2': {'type': 'C', 'value': '100n'}",
              "'A': ['U1.1', 'C1.1'], 'Y': ['C1.2', 'R1.1'], 'VCC': ['C2.1'], 'GND': ['C2.2']"),
        1);
    for (uint32_t i = 0; i < sim_netlist(sim)->component_count; i++)
        ck_assert(!analog_has(sim, (struct gauge){QUANTITY_AMPS, i}));
}
END_TEST

START_TEST(a_filter_passes_on_the_doubt_of_an_unknown_chip)
{
    struct sim *sim =
        bench_of(wired("'U1': {'type': 'GAL16V8', 'opaque': true}, 'U2': {'type': '74HC08'}, "
                       "'R1': {'type': 'R', 'value': '1k'}, 'C1': {'type': 'C', 'value': '1n'}",
                       "'A': ['U2.1'], 'U': ['U1.12', 'U2.2'], 'Y': ['U2.3', 'R1.1'], "
                       "'SLOW': ['R1.2', 'C1.1', 'U2.4', 'U2.5'], 'GND': ['C1.2']"),
                 1);
    ck_assert_int_eq(level_at(sim, "U2.6"), LEVEL_0);
    sim_force(sim, PS_PER_US, 0, LEVEL_1);
    sim_run_until(sim, 20 * PS_PER_US);
    ck_assert_int_eq(level_at(sim, "U2.6"), LEVEL_X);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "islands", a_filter_passes_on_the_doubt_of_an_unknown_chip,
        an_rc_follows_its_exponential_and_then_sleeps, short_pulses_add_up,
        a_series_circuit_rings_at_its_own_frequency, an_open_collector_lets_go_at_once,
        a_diode_and_passes_only_the_unknowns_that_matter, an_input_behind_a_blocking_diode_floats,
        a_schmitt_trigger_oscillates_through_its_rc,
        an_inverter_biased_as_an_amplifier_ends_as_unknown, a_zener_holds_its_voltage,
        a_meter_loads_what_it_measures, a_meter_reads_through_parts_that_make_no_island,
        contacts_change_over_and_logic_sees_the_bounce, a_coil_straight_on_an_output_breaks_it_down,
        a_polarised_coil_ignores_a_reversed_current, parts_that_short_a_supply_are_named,
        an_island_without_a_solution_is_named_and_unknown,
        islands_work_up_to_their_limit_and_say_so_beyond_it,
        dangling_and_decoupling_parts_make_no_island);
}
