/* `sideport run` from end to end. */
#include "base/core/core.h"
#include "tests/support/run.h"

#include <signal.h>

static const char toggler[] = "       org 8000h\n"
                              "       xor a\n"
                              "again: xor 1\n"
                              "       out (1Eh),a\n"
                              "wait:  djnz wait\n"
                              "       jr again\n";

/* What the presence test leaves in A. */
enum {
    PASSED = 0x55,
    FAILED = 0xEE
};

static const struct {
    const char *revision, *host;
    int verdict;
} presence_cases[] = {
    {"uncut", "adam", PASSED},         {"C", "adam", PASSED},
    {"C-no-readback", "adam", FAILED}, {"uncut", "colecovision", PASSED},
    {"C", "colecovision", PASSED},     {"C-no-readback", "colecovision", FAILED},
};

START_TEST(presence_test_is_decided_through_the_bus)
{
    struct run run =
        SIDEPORT("run", "pcb42730", test_source_path("boards/pcb42730/presence.asm"), "--rev",
                 presence_cases[_i].revision, "--host", presence_cases[_i].host, "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "halt");
    ck_assert_int_eq(test_json_number(run.json, "registers.a"), presence_cases[_i].verdict);
}
END_TEST

START_TEST(clocks_probes_and_findings_are_counted)
{
    /* LD A,1; OUT (1E),A; IN A,(10); HALT: 7 + 11 + 11 + 4 clocks, and a wait in each fetch. */
    const char *path = test_write_file("short.bin", "\x3E\x01\xD3\x1E\xDB\x10\x76");
    struct run run = SIDEPORT("run", "pcb42730", path, "--probe", "U4.9", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(test_json_number(run.json, "clocks"), 33 + 4);
    ck_assert_int_eq(test_json_number(run.json, "probes.U4.9.changes"), 1);
    ck_assert_str_eq(test_json_string(run.json, "probes.U4.9.value"), "1");
    ck_assert_int_eq(test_json_number(run.json, "activity.0.port"), 0x1E);
    ck_assert_int_eq(test_json_number(run.json, "registers.a"), 0xFF);
    ck_assert_int_eq(test_json_number(test_json_finding(run.json, "floating_read"), "pc"), 0x8004);
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at(run.json, "unanswered")), 1);
    ck_assert_int_eq(test_json_number(run.json, "unanswered.0"), 0x10);

    run = SIDEPORT("run", "pcb42730", path, "--floating", "00", "--origin", "9000", "--json");
    ck_assert_int_eq(test_json_number(run.json, "registers.a"), 0);
    ck_assert_int_eq(test_json_number(test_json_finding(run.json, "floating_read"), "pc"), 0x9004);

    /* The last byte on the bus was the port's number. */
    run = SIDEPORT("run", "pcb42730", path, "--floating", "hold", "--json");
    ck_assert_int_eq(test_json_number(run.json, "registers.a"), 0x10);
}
END_TEST

START_TEST(skipping_changes_nothing)
{
    const char *program = test_write_file("toggler.asm", toggler);
    const char *vcd = test_temp_path("probes.vcd");
    struct run quick = SIDEPORT("run", "pcb42730", program, "--for", "25ms", "--probe", "U4.9",
                                "--vcd", vcd, "--json");
    const char *quick_vcd = test_read_file(vcd, NULL);
    struct run slow = SIDEPORT("run", "pcb42730", program, "--for", "25ms", "--probe", "U4.9",
                               "--vcd", vcd, "--json", "--no-skip");
    ck_assert_str_eq(test_json_string(quick.json, "stop"), "time");
    /* A pass is 8 + 12 + (255 * 14 + 9) + 13 clocks, or 1.009 ms. */
    ck_assert_int_eq(test_json_number(quick.json, "probes.U4.9.changes"), 25);
    ck_assert_str_eq(quick.out, slow.out);
    ck_assert(strcmp(quick_vcd, test_read_file(vcd, NULL)) == 0);
}
END_TEST

START_TEST(shipped_firmware_may_be_a_cartridge)
{
    struct run run = SIDEPORT("run", "pcb42730", "selftest.asm", "--rev", "uncut", "--for", "2s",
                              "--until-text", "self-test", "--json");
    ck_assert_str_eq(test_json_string(run.json, "stop"), "text");
}
END_TEST

START_TEST(a_com_file_prints_and_exits)
{
    /* LD C,9; LD DE,0109; CALL 5; RET */
    static const char hello[] = "\x0E\x09\x11\x09\x01\xCD\x05\x00\xC9hello$";
    struct run run =
        SIDEPORT("run", "pcb42730", test_write_bytes("hi.com", hello, sizeof hello), "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "exit");
    ASSERT_CONTAINS(test_json_string(run.json, "screen_text"), "hello");
}
END_TEST

START_TEST(ctrl_c_leaves_a_summary_and_a_whole_file)
{
    const char *vcd = test_temp_path("long.vcd");
    /* XOR 1; OUT (1E),A; JR back. */
    const char *program = test_write_file("toggler.bin", "\xEE\x01\xD3\x1E\x18\xFA");
    const char *const argv[] = {test_build_path("sideport"),
                                "run",
                                "pcb42730",
                                program,
                                "--for=100h",
                                "--probe=U4.9",
                                "--vcd",
                                vcd,
                                "--json",
                                NULL};
    /* A blocked signal stays pending across exec, until the program is ready for it. */
    sigset_t interrupt;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, NULL);
    pid_t child = test_start(argv, -1);
    kill(child, SIGINT);
    struct run run = test_wait(child);

    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "interrupted");
    ck_assert_str_eq(strrchr(test_read_file(vcd, NULL), '\n'), "\n");
    ASSERT_CONTAINS(test_read_file(vcd, NULL), "$enddefinitions");

    /* Half a call is no verdict on the card. */
    child = test_start(
        (const char *const[]){test_build_path("sideport"), "dial", "pcb42730", "1", NULL}, -1);
    kill(child, SIGINT);
    run = test_wait(child);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "no verdict");
}
END_TEST

/* At every depth. */
static void reverse_members(cJSON *parent)
{
    for (int i = cJSON_GetArraySize(parent) - 1; i >= 0; i--) {
        cJSON *member = cJSON_DetachItemFromArray(parent, i);
        reverse_members(member);
        cJSON_AddItemToArray(parent, member);
    }
}

START_TEST(the_order_of_the_file_and_the_locale_change_no_byte_of_a_waveform)
{
    cJSON *board = test_keep(cJSON_Parse(test_read_file("boards/pcb42730/board.json", NULL)));
    const char *vcd = test_temp_path("card.vcd");
    const char *files[2];
    for (int i = 0; i < 2; i++) {
        const char *path = test_write_file("board.json", test_keep(cJSON_Print(board)));
        ASSERT_STATUS(SIDEPORT("run", path, "boards/pcb42730/presence.asm", "--power-up", "random",
                               "--vcd", vcd),
                      0);
        files[i] = test_read_file(vcd, NULL);
        reverse_members(cJSON_GetObjectItem(board, "parts"));
        reverse_members(cJSON_GetObjectItem(board, "nets"));
        setenv("LC_ALL", "de_DE.UTF-8", 1);
    }
    ASSERT_CONTAINS(files[0], "$scope module U4");
    ck_assert(strcmp(files[0], files[1]) == 0);
}
END_TEST

START_TEST(the_waveform_of_a_failed_run_goes_on_to_its_end)
{
    const char *vcd = test_temp_path("stall.vcd");
    struct run run =
        SIDEPORT("run", "pcb42730", test_write_file("in.bin", "\xDB\x1E\x76"), "--rev=uncut",
                 "--jumper=U3.6,J1./WAIT", "--host=z80", "--probe=U3.6", "--vcd", vcd, "--json");
    ASSERT_STATUS(run, 1);
    char *end = NULL;
    double last_ps = strtod(strrchr(test_read_file(vcd, NULL), '#') + 1, &end);
    ck_assert_str_eq(end, "\n");
    ck_assert_double_ge(last_ps / 1000,
                        test_json_number(test_json_finding(run.json, "stall"), "ns"));
    ck_assert_double_eq_tol(last_ps / 279360, test_json_number(run.json, "clocks"), 1);
}
END_TEST

START_TEST(sigrok_disassembles_the_program_that_ran)
{
    NEED_PROGRAM("sigrok-cli");
    const char *vcd = test_temp_path("bits.vcd");
    const char *program = test_write_file(
        "p.asm", " org 8000h\n ld a,81h\n out (1Eh),a\n in a,(1Eh)\n ld (7000h),a\n nop\n halt\n");
    ASSERT_STATUS(SIDEPORT("run", "pcb42730", program, "--vcd", vcd, "--scalar"), 0);
    const char *decoder = "z80:d0=D0:d1=D1:d2=D2:d3=D3:d4=D4:d5=D5:d6=D6:d7=D7:"
                          "m1=M1_n:rd=RD_n:wr=WR_n:mreq=MREQ_n:iorq=IORQ_n";
    struct run run =
        RUN_PROGRAM("sigrok-cli", "-I", "vcd", "-i", vcd, "-P", decoder, "-A", "z80=instr");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "z80-1: LD A,81h\nz80-1: OUT (1Eh),A\nz80-1: IN A,(1Eh)\n"
                             "z80-1: LD (7000h),A\nz80-1: NOP\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("run", clocks_probes_and_findings_are_counted, skipping_changes_nothing,
                            shipped_firmware_may_be_a_cartridge, a_com_file_prints_and_exits,
                            ctrl_c_leaves_a_summary_and_a_whole_file,
                            the_order_of_the_file_and_the_locale_change_no_byte_of_a_waveform,
                            the_waveform_of_a_failed_run_goes_on_to_its_end,
                            sigrok_disassembles_the_program_that_ran);
    test_add_loop(suite, presence_test_is_decided_through_the_bus, ARRAY_LENGTH(presence_cases));
    return suite;
}
