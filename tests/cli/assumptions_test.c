/* A report prints the assumptions that bear on its result, and JSON has them all. */
#include "tests/support/run.h"

#include <string.h>

#define UNCUT "pcb42730", "--rev", "uncut"

/* The paragraph on one line, wherever it was wrapped. */
static const char *assumed(struct run run)
{
    ASSERT_CONTAINS(run.out, "Assumed:");
    char *text = test_keep(strdup(strstr(run.out, "Assumed:")));
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\n') {
            in += strspn(in + 1, " ");
            *out++ = ' ';
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
    return text;
}

START_TEST(the_relay_has_no_bearing_on_ports)
{
    ck_assert_ptr_null(strstr(assumed(SIDEPORT("ports", UNCUT)), "K1"));
    struct run run = SIDEPORT("ports", UNCUT, "--json");
    ASSERT_CONTAINS(run.out, "coil_inductance");
    ASSERT_CONTAINS(run.out, "memory expander");
}
END_TEST

START_TEST(a_capacitor_is_said_to_start_charged)
{
    ASSERT_CONTAINS(assumed(SIDEPORT("ports", "pcb42730", "--rev", "C-cm1")), "start charged");
    ck_assert_ptr_null(strstr(assumed(SIDEPORT("ports", "pcb42730")), "start charged"));
}
END_TEST

START_TEST(a_part_that_logic_reads_is_described)
{
    ASSERT_CONTAINS(assumed(SIDEPORT("ports", UNCUT, "--cut", "U4.2", "--jumper", "U4.2,Q1.B")),
                    "coil_inductance");
}
END_TEST

START_TEST(loads_are_named_where_their_volts_are_shown)
{
    const char *text = assumed(SIDEPORT("wave", UNCUT, "OUT (1E),A"));
    ASSERT_CONTAINS(text, "assumed figures for CR1, K1");
    ck_assert_ptr_null(strstr(text, "coil_inductance"));
    ck_assert_ptr_null(strstr(text, "Data bits"));
    ck_assert_ptr_null(strstr(text, "video chip"));
}
END_TEST

START_TEST(the_host_and_the_open_bus_bear_once_they_are_used)
{
    ASSERT_CONTAINS(assumed(SIDEPORT("wave", UNCUT, "OUT (0BE),A")), "video chip");
    ASSERT_CONTAINS(assumed(SIDEPORT("wave", UNCUT, "IN A,(10)")),
                    "Data bits that nothing drives read as 1");
    ASSERT_CONTAINS(assumed(SIDEPORT("ports", UNCUT, "--host", "z80")), "every port is free");
}
END_TEST

START_TEST(dial_keeps_the_registers_for_json)
{
    ck_assert_ptr_null(strstr(SIDEPORT("dial", UNCUT, "1").out, "SP="));
    ck_assert_int_ge(test_json_number(SIDEPORT("dial", UNCUT, "1", "--json").json, "registers.pc"),
                     0x8000);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "assumptions", the_relay_has_no_bearing_on_ports, a_capacitor_is_said_to_start_charged,
        a_part_that_logic_reads_is_described, loads_are_named_where_their_volts_are_shown,
        the_host_and_the_open_bus_bear_once_they_are_used, dial_keeps_the_registers_for_json);
}
