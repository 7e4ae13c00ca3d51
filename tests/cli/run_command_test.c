/* `sideport run` from end to end. */
#include "base/memory.h"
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
    /* XOR 1; OUT (1E),A; JR back. Assembly would meet the signal while pasmo runs. */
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

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF("run", clocks_probes_and_findings_are_counted, skipping_changes_nothing,
                            shipped_firmware_may_be_a_cartridge, a_com_file_prints_and_exits,
                            ctrl_c_leaves_a_summary_and_a_whole_file);
    test_add_loop(suite, presence_test_is_decided_through_the_bus, ARRAY_LENGTH(presence_cases));
    return suite;
}
