/* Islands that touch the host's own lines. */
#include "host/bus/bus.h"
#include "host/program/program.h"
#include "tests/sim/analog/bench.h"

/* Runs the code to its HALT on a bare Z80. */
static struct computer *run_on(const char *parts, const char *nets, const char *code, bool no_skip)
{
    struct diag diag = {0};
    const char *members =
        test_format("'parts': {'J1': {'type': 'rc2014-bus'}, %s}, 'nets': {%s}", parts, nets);
    struct computer_config config = {
        .netlist = built(parsed(members), NULL, NULL),
        .machine = {.host = host_find("z80", &diag),
                    .program = test_keep(program_assemble(
                        "test", test_format(" org 8000h\n%s\n halt\n", code), NULL, &diag))},
        .sim = SIM_OPTIONS_DEFAULT,
        .no_skip = no_skip,
    };
    ck_assert_msg(config.machine.program, "%s", diag.message);
    struct computer *computer = test_keep(computer_create(&config, &diag));
    computer_power_on(computer);
    ck_assert_int_eq(computer_run(computer, PS_PER_S), STOP_HALT);
    computer_finish(computer);
    return computer;
}

START_TEST(a_lamp_on_an_address_line_leaves_cycles_quiet)
{
    const char *parts = "'D1': {'type': 'LED'}, 'R1': {'type': 'R', 'value': '330'}";
    const char *nets =
        "'A15': ['J1.A15', 'R1.1'], 'Y': ['R1.2', 'D1.A'], 'GND': ['J1.GND', 'D1.K']";
    const char *code = " ld a,80h\n ld i,a\n ld b,0\nloop: ld a,(0)\n djnz loop";
    struct computer *skipped = run_on(parts, nets, code, false);
    ck_assert_uint_lt(computer_simulated_cycles(skipped), 20);
    double amps = part_reading(computer_sim(skipped), QUANTITY_AMPS, "D1");
    ASSERT_NEAR(amps, (3.5 - 1.8) / 380, 0.05);
    ck_assert(amps ==
              part_reading(computer_sim(run_on(parts, nets, code, true)), QUANTITY_AMPS, "D1"));
}
END_TEST

START_TEST(a_diode_on_a_data_line_is_read_by_the_z80)
{
    struct computer *computer = run_on(
        "'U1': {'type': '74LS32'}, 'D1': {'type': '1N4148'}, 'R1': {'type': 'R', 'value': '10k'}",
        "'/IORQ': ['J1./IORQ', 'U1.1'], '/RD': ['J1./RD', 'U1.2'], '/READ': ['U1.3', 'D1.K'],"
        "'D2': ['J1.D2', 'D1.A', 'R1.1'], 'VCC': ['J1.17', 'R1.2']",
        " ld b,55h\n in a,(40h)", false);
    ck_assert_int_eq(computer_registers(computer)->a, 0xFB);
    ck_assert_int_eq(computer_registers(computer)->b, 0x55);
    ck_assert(!finding_log_has_error(sim_findings(computer_sim(computer))));
}
END_TEST

START_TEST(a_delayed_transistor_interrupts_on_time)
{
    const char *parts = "'U1': {'type': '74HCT74'}, 'Q1': {'type': '2N3904'},"
                        "'R1': {'type': 'R', 'value': '10k'}, 'C1': {'type': 'C', 'value': '1u'}";
    const char *nets =
        "'/IORQ': ['J1./IORQ', 'U1.4'], '/RESET': ['J1./RESET', 'U1.1'],"
        "'Q': ['U1.5', 'R1.1'], 'B': ['R1.2', 'C1.1', 'Q1.B'],"
        "'/INT': ['J1./INT', 'Q1.C'], 'GND': ['J1.GND', 'C1.2', 'Q1.E', 'U1.2', 'U1.3']";
    const char *code = " ld a,76h\n ld (38h),a\n im 1\n ei\n out (40h),a\nloop: inc hl\n jr loop";
    struct computer *skipped = run_on(parts, nets, code, false);
    struct computer *played = run_on(parts, nets, code, true);
    /* The base needs about 0.7 V of 5, through 10 ms. */
    ASSERT_NEAR(ps_to_ns(computer_time(skipped)), -1e7 * log(1 - 0.7 / 5), 0.06);
    ck_assert_uint_eq(computer_clocks(skipped), computer_clocks(played));
    ck_assert_uint_lt(computer_simulated_cycles(skipped), computer_simulated_cycles(played) / 2);
}
END_TEST

START_TEST(a_filter_on_the_clock_is_named_as_the_cause_of_a_slow_run)
{
    const char *parts = "'R1': {'type': 'R', 'value': '100'}, 'C1': {'type': 'C', 'value': '47p'}";
    const char *nets = "'IN': ['J1.%s', 'R1.1'], 'Y': ['R1.2', 'C1.1'], 'GND': ['J1.GND', 'C1.2']";
    const char *code = " ld c,4\nloop: djnz loop\n dec c\n jr nz,loop";
    char *why =
        analog_explain_slowness(computer_sim(run_on(parts, test_format(nets, "CLK"), code, false)));
    ck_assert_ptr_nonnull(why);
    ASSERT_CONTAINS(test_keep(why), "C1, R1");
    ck_assert_ptr_null(analog_explain_slowness(
        computer_sim(run_on(parts, test_format(nets, "/IORQ"), code, false))));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("bus lines", a_lamp_on_an_address_line_leaves_cycles_quiet,
                    a_diode_on_a_data_line_is_read_by_the_z80,
                    a_delayed_transistor_interrupts_on_time,
                    a_filter_on_the_clock_is_named_as_the_cause_of_a_slow_run);
}
