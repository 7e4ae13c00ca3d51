/* Faults that work the Z80's own inputs, through the command line. */
#include "tests/cli/run/run_both_ways.h"

/* Pin 9 is /NMI, 8 is /WR and 7 is /HALT. */
#define PRESENCE "pcb42730 presence.asm --rev uncut --host colecovision --for 1ms"

START_TEST(a_write_strobe_on_nmi_never_lets_the_program_end)
{
    /* Each NMI pushes the PC, and so brings on the next. */
    const cJSON *result = run_both_ways(PRESENCE " --jumper J1.9,J1.8");
    ck_assert_str_eq(test_json_string(result, "stop"), "time");
}
END_TEST

START_TEST(a_halt_that_pulls_nmi_is_not_final)
{
    test_write_file("p.asm", " org 66h\n ld a,55h\n jr $\n org 8000h\nstart: halt\n end start\n");
    const cJSON *result = run_both_ways("pcb42730 p.asm --host z80 --for 1ms --jumper J1.9,J1.7");
    ck_assert_str_eq(test_json_string(result, "stop"), "time");
    ck_assert_int_eq(test_json_number(result, "registers.a"), 0x55);
}
END_TEST

START_TEST(a_stall_has_one_time)
{
    const cJSON *result =
        run_both_ways(test_format("%s %s --host colecovision --power-up 1 --for 5ms",
                                  verdict_case("stall-time.json"), verdict_case("stall-time.asm")));
    const cJSON *stall = test_json_finding(result, "stall");
    ck_assert_ptr_nonnull(stall);
    /* The run is given up in the cycle that it ends with, and none is longer than six clocks. */
    ck_assert_double_eq_tol(test_json_number(stall, "ns"), test_json_number(result, "ns"),
                            6 * 279.36);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("no_skip", a_write_strobe_on_nmi_never_lets_the_program_end,
                    a_halt_that_pulls_nmi_is_not_final, a_stall_has_one_time);
}
