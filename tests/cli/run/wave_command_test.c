/* `sideport wave` from end to end. The times are those of an independent Icarus Verilog model. */
#include "tests/support/run.h"

#include <math.h>

#define OUT_1E(...)                                                                                \
    SIDEPORT("wave", "pcb42730", "OUT (1E),A", "--reg", "A=01", "--json", "--probe", "/BWR",       \
             "--probe", "/IORQ", "--probe", "U3.11", "--probe", "U4.9", __VA_ARGS__)

static const double clock_ns = 279.36;

/* When `signal` last went to `value`; NAN if it never did. */
static double edge_ns(struct run run, const char *signal, const char *value)
{
    double ns = NAN;
    const cJSON *edges = test_json_at(run.json, "edges");
    const cJSON *edge = NULL;
    cJSON_ArrayForEach (edge, edges) {
        if (strcmp(test_json_string(edge, "signal"), signal) == 0 &&
            strcmp(test_json_string(edge, "value"), value) == 0)
            ns = test_json_number(edge, "ns");
    }
    return ns;
}

#define ASSERT_EDGE(run, signal, value, ns)                                                        \
    ck_assert_double_eq_tol(edge_ns(run, signal, value), ns, 0.001)

START_TEST(out_cycle_at_typical_delays)
{
    struct run run = OUT_1E("--host", "colecovision");
    ASSERT_STATUS(run, 0);
    ASSERT_EDGE(run, "/BWR", "0", 344.36);
    ASSERT_EDGE(run, "/BWR", "1", 1057.76);
    ASSERT_EDGE(run, "/IORQ", "0", 354.36);
    ASSERT_EDGE(run, "/IORQ", "1", 1062.76);
    ASSERT_EDGE(run, "U3.11", "1", 1071.76);
    ASSERT_EDGE(run, "U4.9", "1", 1084.76);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "edges")), 7);
    /* The four cut traces leave inputs of U2 open. */
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "findings")), 4);
    ck_assert_ptr_nonnull(test_json_finding(run.json, "floating_input"));
}
END_TEST

START_TEST(out_cycle_at_maximum_delays)
{
    struct run run = OUT_1E("--host", "colecovision", "--corner", "max");
    ASSERT_STATUS(run, 0);
    ASSERT_EDGE(run, "/BWR", "1", 1057.76);
    ASSERT_EDGE(run, "U3.11", "1", 1079.76);
    ASSERT_EDGE(run, "U4.9", "1", 1104.76);
}
END_TEST

START_TEST(the_adams_buffers_delay_the_cycle)
{
    struct run run = OUT_1E("--corner", "typ");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "host"), "adam");
    /* A 74LS541 takes 10 ns to fall and 9 to rise. */
    ASSERT_EDGE(run, "/BWR", "0", 344.36 + 10);
    ASSERT_EDGE(run, "U4.9", "1", 1084.76 + 9);
}
END_TEST

START_TEST(time_counts_from_the_last_instruction)
{
    struct run io = SIDEPORT("wave", "pcb42730", "xor a", "out ($1e), a", "inc a", "out (1Eh),a",
                             "--host", "colecovision", "--probe", "U4.9", "--json");
    ASSERT_EDGE(io, "U4.9", "1", 1084.76);
    /* Without an I/O cycle of its own, from its fetch: the OUT's four clocks lie before it. */
    struct run fetch = OUT_1E("NOP", "--host", "colecovision");
    ASSERT_EDGE(fetch, "U4.9", "1", 1084.76 - 4 * clock_ns);
}
END_TEST

START_TEST(another_port_leaves_the_card_alone)
{
    struct run run =
        SIDEPORT("wave", "pcb42730", "OUT (1F),A", "--rev", "uncut", "--probe", "U4.9", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "edges")), 0);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "activity")), 0);
}
END_TEST

START_TEST(an_error_finding_fails_the_card)
{
    struct run run = OUT_1E("--jumper", "VCC,GND");
    ASSERT_STATUS(run, 1);
    ck_assert_str_eq(test_json_string(test_json_finding(run.json, "short"), "severity"), "error");
}
END_TEST

START_TEST(the_instructions_stand_at_the_pc)
{
    struct run run = SIDEPORT("wave", "pcb42730", "INC B", "--reg", "PC=9000,B=1", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(test_json_number(run.json, "registers.pc"), 0x9001);
    ck_assert_int_eq(test_json_number(run.json, "registers.b"), 2);
}
END_TEST

START_TEST(an_endless_loop_ends)
{
    struct run run = SIDEPORT("wave", "pcb42730", "JR $", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert(cJSON_IsFalse(test_json_at(run.json, "finished")));
}
END_TEST

START_TEST(the_terminal_and_the_files_show_the_cycle)
{
    const char *vcd = test_temp_path("out.vcd");
    const char *svg = test_temp_path("out.svg");
    struct run run = SIDEPORT("wave", "pcb42730", "OUT (1E),A", "--reg", "A=01", "--host",
                              "colecovision", "--vcd", vcd, "--svg", svg);
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "OUT (1E),A");
    ASSERT_CONTAINS(run.out, "1084.76");
    ASSERT_CONTAINS(run.out, "Assumed:");
    /* Eight clocks of fetch and operand come before the I/O cycle. */
    ASSERT_CONTAINS(test_read_file(vcd, NULL), test_format("#%d\n", 8 * 279360 + 1084760));
    ASSERT_CONTAINS(test_read_file(test_temp_path("out.gtkw"), NULL), "out.vcd");
    ASSERT_CONTAINS(test_read_file(svg, NULL), "U4.9");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("wave", out_cycle_at_typical_delays, out_cycle_at_maximum_delays,
                    the_adams_buffers_delay_the_cycle, time_counts_from_the_last_instruction,
                    another_port_leaves_the_card_alone, an_error_finding_fails_the_card,
                    the_instructions_stand_at_the_pc, an_endless_loop_ends,
                    the_terminal_and_the_files_show_the_cycle);
}
