/* Our solver against real ngspice, on the exported deck. */
#include "sim/analog/analog.h"
#include "tests/sim/analog/bench.h"
#include "tests/support/run.h"
#include "tests/support/surroundings.h"

static const struct spice_check *agreed(const struct netlist *netlist)
{
    struct diag diag = {0};
    struct spice_check *check = test_keep(must_alloc(1, sizeof *check));
    ck_assert_msg(spice_check_run(netlist, test_surroundings(), check, &diag), "%s", diag.message);
    for (size_t i = 0; i < check->row_count; i++) {
        const struct spice_row *row = &check->rows[i];
        ck_assert_msg(row->agrees, "%s: ours %g, ngspice's %g", row->what, row->ours, row->theirs);
    }
    return check;
}

/* Our figure, which must be within the tolerance of ngspice's without any allowance for smallness.
 */
static double ours(const struct spice_check *check, const char *what)
{
    for (size_t i = 0; i < check->row_count; i++) {
        const struct spice_row *row = &check->rows[i];
        if (strcmp(row->what, what) != 0)
            continue;
        ASSERT_NEAR(row->ours, row->theirs, strcmp(row->unit, "s") == 0 ? 0.05 : 0.03);
        return row->ours;
    }
    ck_abort_msg("nothing compared for \"%s\"", what);
    return NAN;
}

/* The expected figures come from a deck that was written apart from the exporter. */
START_TEST(the_default_driver)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(built(loaded("pcb42730"), "C", NULL));
    ASSERT_NEAR(ours(check, "K1 current, steady, BIT0 high"), 33.0e-3, 0.01);
    ASSERT_NEAR(ours(check, "K1 current, time to pick up, BIT0 high"), 0.85e-3, 0.03);
    ASSERT_NEAR(ours(check, "K1 current, time to drop out, BIT0 low"), 1.3e-3, 0.05);
    ASSERT_NEAR(ours(check, "COLLECTOR voltage, peak, BIT0 low"), 12.8, 0.01);
    ASSERT_NEAR(ours(check, "U4.9 current, steady, BIT0 high"), -5.8e-3, 0.03);
    ASSERT_NEAR(ours(check, "LINE current, steady, BIT0 high"), 48.0 / 1200, 0.01);
}
END_TEST

START_TEST(a_larger_base_resistor)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(built(loaded("pcb42730"), "C", EDITS("value R1=1k")));
    ASSERT_NEAR(ours(check, "U4.9 current, steady, BIT0 high"), -2.5e-3, 0.03);
    ASSERT_NEAR(ours(check, "K1 current, steady, BIT0 high"), 33.0e-3, 0.01);
    ASSERT_NEAR(ours(check, "K1 current, time to pick up, BIT0 high"), 0.85e-3, 0.03);
}
END_TEST

START_TEST(a_capacitor_across_the_coil)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(built(loaded("pcb42730"), "C-cm1", NULL));
    ASSERT_NEAR(ours(check, "K1 current, steady, BIT0 high"), 33.0e-3, 0.01);
    ASSERT_NEAR(ours(check, "K1 current, time to drop out, BIT0 low"), 7.3e-3, 0.03);
}
END_TEST

START_TEST(a_coil_without_its_diode)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(built(loaded("pcb42730"), "C", EDITS("remove CR1")));
    ck_assert_double_gt(ours(check, "COLLECTOR voltage, peak, BIT0 low"), 40);
}
END_TEST

START_TEST(a_high_side_driver_kicks_below_ground)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check =
        agreed(wired("'U1': {'type': '74HC04'}, 'R1': {'type': 'R', 'value': '2k2'},"
                     "'Q1': {'type': '2N3906'}, 'D1': {'type': '1N4148'}, 'K1': {'type': 'DS1E'},"
                     "'R2': {'type': 'R', 'value': '10k'}, 'C1': {'type': 'C', 'value': '10u'}",
                     "'A': ['U1.2', 'R1.1'], 'B': ['R1.2', 'Q1.B'], 'Y': ['Q1.C', 'K1.1', 'D1.K'],"
                     "'POR': ['R2.1', 'C1.1', 'U1.3'], 'VCC': ['Q1.E', 'R2.2'],"
                     "'GND': ['K1.6', 'D1.A', 'C1.2']"));
    /* The diode takes over the coil's 14 mA, at which its data sheet's curve gives 0.74 V. */
    ASSERT_NEAR(ours(check, "Y voltage, trough, A high"), -0.74, 0.05);
    ck_assert_str_eq(check->idle_parts, "C1, R2");
}
END_TEST

START_TEST(a_diode_or)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check =
        agreed(wired("'U1': {'type': '74LS04'}, 'D1': {'type': '1N4148'}, 'D2': {'type': 'BAT85'},"
                     "'R1': {'type': 'R', 'value': '2k2'}, 'C1': {'type': 'C', 'value': '1n'}",
                     "'A': ['U1.2', 'D1.A'], 'B': ['U1.4', 'D2.A'], 'GND': ['R1.2', 'C1.2'],"
                     "'Y': ['D1.K', 'D2.K', 'R1.1', 'C1.1', 'U1.5']"));
    ck_assert_double_gt(ours(check, "Y voltage, steady, B high"),
                        ours(check, "Y voltage, steady, A high") + 0.2);
    ck_assert_double_gt(ours(check, "Y voltage, time to fall, A low"), 1e-6);
    ck_assert_double_lt(ours(check, "U1.2 current, steady, A high"), -1e-3);
}
END_TEST

START_TEST(transistor_inverters)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(
        wired("'U1': {'type': '74HC04'}, 'Q1': {'type': '2N3904'}, 'Q2': {'type': '2N3906'},"
              "'R1': {'type': 'R', 'value': '10k'}, 'R2': {'type': 'R', 'value': '4k7'},"
              "'R3': {'type': 'R', 'value': '10k'}, 'R4': {'type': 'R', 'value': '4k7'},"
              "'C1': {'type': 'C', 'value': '1n'}, 'C2': {'type': 'C', 'value': '1n'}",
              "'A': ['U1.2', 'R1.1', 'R3.1'], 'B1': ['R1.2', 'Q1.B'], 'B2': ['R3.2', 'Q2.B'],"
              "'Y': ['Q1.C', 'R2.1', 'C1.1', 'U1.3'], 'Z': ['Q2.C', 'R4.1', 'C2.1', 'U1.5'],"
              "'VCC': ['R2.2', 'Q2.E'], 'GND': ['Q1.E', 'R4.2', 'C1.2', 'C2.2']"));
    ASSERT_NEAR(ours(check, "Y voltage, time to rise, A low"), 4.7e-6 * M_LN2, 0.03);
    ASSERT_NEAR(ours(check, "Z voltage, time to fall, A high"), 4.7e-6 * M_LN2, 0.03);
    ck_assert_double_lt(ours(check, "Y voltage, steady, A high"), 0.2);
}
END_TEST

START_TEST(an_unloaded_high_is_not_charged_by_the_deck)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check =
        agreed(wired("'U1': {'type': '74LS04'}, 'Q1': {'type': '2N3904'}",
                     "'A': ['U1.2', 'Q1.C'], 'GND': ['Q1.B', 'Q1.E']"));
    ASSERT_NEAR(ours(check, "A voltage, steady, A high"), 3.4, 0.001);
}
END_TEST

START_TEST(one_relay_works_another_whose_contact_feeds_logic)
{
    NEED_PROGRAM("ngspice");
    const struct spice_check *check = agreed(wired(
        "'U1': {'type': '74HC14'}, 'R1': {'type': 'R', 'value': '10k'},"
        "'R2': {'type': 'R', 'value': '1k'}, 'Q1': {'type': '2N3904'}, 'D1': {'type': '1N4148'},"
        "'D2': {'type': '1N4148'}, 'K1': {'type': 'DS1E', 'parameters': {'pick_up': 3.5}},"
        "'K2': {'type': 'DS1E', 'parameters': {'pick_up': 3.5}}",
        "'A': ['U1.2', 'R2.1'], 'B': ['R2.2', 'Q1.B'], 'M': ['Q1.C', 'K1.6', 'D1.A'],"
        "'W': ['K1.NO', 'K2.6', 'D2.A'], 'Y': ['K2.NO', 'R1.1', 'U1.3'],"
        "'VCC': ['K1.1', 'D1.K', 'K2.1', 'D2.K', 'R1.2'], 'GND': ['Q1.E', 'K1.COM', 'K2.COM']"));
    ASSERT_NEAR(ours(check, "Y voltage, time to rise, A low") -
                    ours(check, "K2 current, time to drop out, A low"),
                2e-3, 0.001);
}
END_TEST

/* A phase is 50 ms for the sake of C2, so a spike counts from 5 us. */
static size_t spike_rows(const char *capacitor)
{
    const struct spice_check *check = agreed(
        wired(test_format("'U1': {'type': '74HC04'}, 'C1': {'type': 'C', 'value': '%s'},"
                          "'R1': {'type': 'R', 'value': '1k'}, 'R2': {'type': 'R', 'value': '10k'},"
                          "'C2': {'type': 'C', 'value': '100n'}",
                          capacitor),
              "'A': ['U1.2', 'C1.1', 'R2.1'], 'Y': ['C1.2', 'R1.1', 'U1.3'],"
              "'SLOW': ['R2.2', 'C2.1'], 'GND': ['R1.2', 'C2.2']"));
    size_t count = 0;
    for (size_t i = 0; i < check->row_count; i++)
        count += strcmp(check->rows[i].what, "Y voltage, peak, A high") == 0;
    return count;
}

START_TEST(only_spikes_that_the_deck_can_show_are_compared)
{
    NEED_PROGRAM("ngspice");
    ck_assert_uint_eq(spike_rows("4n7"), 1);
    ck_assert_uint_eq(spike_rows("2p"), 0);
}
END_TEST

START_TEST(the_deck_runs_by_itself)
{
    NEED_PROGRAM("ngspice");
    struct strbuf deck = {0};
    struct diag diag = {0};
    ck_assert(spice_write(&deck, built(loaded("pcb42730"), NULL, NULL), &diag));
    struct run run = RUN_PROGRAM("ngspice", "-b", test_write_file("card.cir", deck.data));
    strbuf_finish(&deck);
    ASSERT_STATUS(run, 0);
    const char *peak = strstr(run.out, "_collector_max");
    ck_assert_ptr_nonnull(peak);
    ASSERT_NEAR(strtod(strchr(peak, '=') + 1, NULL), 12.8, 0.01);
    ck_assert_uint_lt(strlen(run.out), 10000);
}
END_TEST

START_TEST(names_cannot_add_lines_to_the_deck)
{
    struct strbuf deck = {0};
    struct diag diag = {0};
    ck_assert(spice_write(&deck,
                          wired("'D1': {'type': 'LED'}, 'R1': {'type': 'R', 'value': '330'}",
                                "'VCC': ['R1.1'], 'a ;$(b)': ['R1.2', 'D1.A'], 'GND': ['D1.K']"),
                          &diag));
    ASSERT_CONTAINS(deck.data, "_a____b_");
    strbuf_finish(&deck);
    ck_assert(!spice_write(&deck, wired("'U1': {'type': '74LS04'}", "'A': ['U1.1']"), &diag));
    ASSERT_CONTAINS(diag.message, "nothing for SPICE");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("ngspice", the_default_driver, a_larger_base_resistor,
                    a_capacitor_across_the_coil, a_coil_without_its_diode,
                    a_high_side_driver_kicks_below_ground, a_diode_or, transistor_inverters,
                    an_unloaded_high_is_not_charged_by_the_deck,
                    one_relay_works_another_whose_contact_feeds_logic,
                    only_spikes_that_the_deck_can_show_are_compared, the_deck_runs_by_itself,
                    names_cannot_add_lines_to_the_deck);
}
