/* Breakpoints, steps and replay, through sideport.h. Addresses are counted from Zilog's manual. */
#include "base/core/core.h"
#include "tests/api/library.h"

#include <string.h>

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND (1000 * MILLISECOND)

static sideport_context *context;

static const char *source(const char *text)
{
    return test_write_file("test.asm", test_format(" org 8000h\n%s", text));
}

static sideport_session *start_on(const char *board, const char *const *card_options,
                                  const char *program, const char *const *options)
{
    context = context ? context : test_keep(sideport_context_create());
    sideport_card *card = open_card(context, board, card_options);
    sideport_session *session = sideport_session_open(card, program, options);
    ck_assert_msg(session, "%s", sideport_error(context));
    sideport_card_close(card);
    return session;
}

static sideport_session *start(const char *host, const char *program, const char *const *options)
{
    return start_on("pcb42730", LIST("rev=uncut", test_format("host=%s", host)), program, options);
}

/* A form of the inspection, or with a leading slash one value. */
static const char *look(sideport_session *session, const char *const *options, const char *what)
{
    sideport_result *result = sideport_session_inspect(session, options);
    ck_assert_msg(sideport_result_status(result) != SIDEPORT_BAD_INPUT, "%s",
                  sideport_error(context));
    const char *text =
        *what == '/' ? sideport_result_value(result, what) : sideport_result_report(result, what);
    ck_assert_msg(text, "%s", sideport_error(context));
    text = test_format("%s", text);
    sideport_result_destroy(result);
    return text;
}

static const char *finish(sideport_session *session)
{
    sideport_result *result = sideport_session_finish(session);
    const char *json = test_format("%s", sideport_result_report(result, "json"));
    sideport_result_destroy(result);
    return json;
}

#define MUST(call) ck_assert_msg(call, "%s", sideport_error(context))
#define ASSERT_PC(session, pc) ck_assert_int_eq(sideport_session_register(session, "PC"), pc)

static void run_to_pause(sideport_session *session, int64_t pc)
{
    ck_assert_int_eq(sideport_session_run(session, SECOND), SIDEPORT_BREAKPOINT);
    ASSERT_PC(session, pc);
}

/* In the smallest slices, which must not matter. */
static void move_to(sideport_session *session, const char *where, int64_t pc)
{
    MUST(sideport_session_move(session, where));
    enum sideport_stop stop = SIDEPORT_RUNNING;
    for (int i = 0; i < 100000 && stop == SIDEPORT_RUNNING; i++)
        stop = sideport_session_run(session, 1);
    ck_assert_int_eq(stop, SIDEPORT_BREAKPOINT);
    ck_assert_str_eq(look(session, NULL, "/stop"), "step");
    ASSERT_PC(session, pc);
}

static const char pulses[] = "      ld b,3\n"      /* 8000 */
                             "again: ld a,1\n"     /* 8002 */
                             "      out (1Eh),a\n" /* 8004 */
                             "      in a,(1Eh)\n"  /* 8006 */
                             "      xor a\n"       /* 8008 */
                             "      out (1Eh),a\n" /* 8009 */
                             "      out (40h),a\n" /* 800B */
                             "      djnz again\n"  /* 800D */
                             "      halt\n";       /* 800F */

START_TEST(each_kind_of_breakpoint_stops_in_its_place_each_time)
{
    static const struct {
        const char *trigger;
        int pcs[3]; /* in one round of the loop */
        const char *text;
    } cases[] = {
        {"pc=again", {0x8002}, "reached 8002 (again)"},
        {"pc=800B", {0x800B}, "reached 800B (again+9)"},
        {"out=1E", {0x8006, 0x800B}, "The OUT at 8004 (again+2) wrote 01 to port 1E."},
        {"in=10-1F", {0x8008}, "The IN at 8006 (again+4) read 7F from port 1E."},
        {"io=40", {0x800D}, "wrote 00 to port 40."},
        {"card", {0x8006, 0x8008, 0x800B}, "and the card stored something."},
        {"rise=U4.9", {0x8006}, "U4.9 rose to 1 at"},
        {"fall=U4.9", {0x800B}, "U4.9 fell to 0 at"},
        {"edge=U4.9", {0x8006, 0x800B}, "U4.9 rose to 1 at"},
    };
    for (size_t i = 0; i < 2 * ARRAY_LENGTH(cases); i++) {
        sideport_session *session = start("z80", source(pulses), i % 2 ? LIST("no-skip") : NULL);
        MUST(sideport_session_set_breakpoints(session, LIST("pc=9000", cases[i / 2].trigger)));
        for (int round = 0; round < 3; round++) {
            for (size_t k = 0; k < 3 && cases[i / 2].pcs[k]; k++) {
                run_to_pause(session, cases[i / 2].pcs[k]);
                ck_assert_str_eq(look(session, NULL, "/breakpoint/index"), "1");
                if (round + k == 0)
                    ASSERT_CONTAINS(look(session, NULL, "/breakpoint/text"), cases[i / 2].text);
            }
        }
        ck_assert_int_eq(sideport_session_run(session, SECOND), SIDEPORT_HALTED);
        ck_assert_str_eq(look(session, NULL, "/breakpoint"), "null");
        sideport_session_close(session);
    }
}
END_TEST

/* An RC of 1 ms brings the edge long after the OUT, while every cycle is quiet. */
START_TEST(a_late_edge_stops_a_quiet_run_where_no_skip_would)
{
    const char *program = source(" ld a,1\n out (1Eh),a\nidle: inc hl\n nop\n jr idle\n");
    const char *seen[2];
    for (int i = 0; i < 2; i++) {
        sideport_session *session =
            start_on("pcb42730",
                     LIST("rev=uncut", "host=z80", "add=R9=R:10k", "add=C9=C:100n", "add=U9=74HC14",
                          "jumper=R9.1,U4.9", "jumper=R9.2,C9.1", "jumper=C9.2,GND",
                          "jumper=U9.1,C9.1", "jumper=U9.7,GND", "jumper=U9.14,+5V"),
                     program, i ? LIST("no-skip") : NULL);
        MUST(sideport_session_set_breakpoints(session, LIST("fall=U9.2")));
        ck_assert_int_eq(sideport_session_run(session, SECOND), SIDEPORT_BREAKPOINT);
        double late = (double)sideport_session_time(session) -
                      strtod(look(session, NULL, "/breakpoint/ns"), NULL);
        ck_assert_int_gt(sideport_session_time(session), 500 * MICROSECOND);
        ck_assert(late > -200 && late < 12 * 280); /* JR is the longest */
        seen[i] = look(session, NULL, "text");
        sideport_session_close(session);
    }
    ck_assert_str_eq(seen[0], seen[1]);
}
END_TEST

START_TEST(a_coil_is_read_at_the_present_in_a_quiet_run)
{
    const char *program = source(" ld a,1\n out (1Eh),a\nidle: jr idle\n");
    const char *seen[2];
    for (int i = 0; i < 2; i++) {
        sideport_session *session = start("z80", program, i ? LIST("no-skip") : NULL);
        sideport_session_run(session, 300 * MICROSECOND);
        seen[i] = look(session, LIST("computer"), "/relays/0/coil_ma");
        sideport_session_close(session);
    }
    ck_assert(strtod(seen[1], NULL) > 0);
    ck_assert_str_eq(seen[0], seen[1]);
}
END_TEST

START_TEST(a_finding_stops_the_run_after_its_instruction)
{
    sideport_session *session = start("z80", source(" nop\n nop\n in a,(40h)\n halt\n"), NULL);
    MUST(sideport_session_set_breakpoints(session, LIST("finding=error", "finding=note")));
    run_to_pause(session, 0x8004);
    ck_assert_str_eq(look(session, NULL, "/breakpoint/trigger"), "finding=note");
    ASSERT_CONTAINS(look(session, NULL, "/breakpoint/text"), "floating_read");
    ck_assert_str_eq(look(session, LIST("findings"), "/findings/0/pc"), "32770");
    sideport_session_close(session);
}
END_TEST

START_TEST(breakpoints_change_in_mid_run_and_bad_ones_change_nothing)
{
    sideport_session *session = start("z80", source(pulses), LIST("until-pc=8000", "until=in=1E"));
    run_to_pause(session, 0x8000);
    MUST(sideport_session_set_breakpoints(session, LIST("pc=8000", "in=1E", "rise=U4.5")));
    run_to_pause(session, 0x8008);
    ck_assert(!sideport_session_set_breakpoints(session, LIST("pc=8009", "pc=agian")));
    ASSERT_CONTAINS(sideport_error(context), "again");
    run_to_pause(session, 0x8008);
    MUST(sideport_session_poke(session, 0x9000, 0x42));
    MUST(sideport_session_set_breakpoints(session, LIST("fall=U4.9", "pc=8008")));
    ck_assert_str_eq(look(session, NULL, "/breakpoint/trigger"), "in=1E");
    ck_assert_int_eq(sideport_session_peek(session, 0x9000), 0x42);
    run_to_pause(session, 0x800B);
    ck_assert_int_eq(sideport_session_register(session, "B"), 2);
    MUST(sideport_session_set_breakpoints(session, NULL));
    ck_assert_int_eq(sideport_session_run(session, SECOND), SIDEPORT_HALTED);
    sideport_session_close(session);
}
END_TEST

START_TEST(a_step_over_takes_calls_loops_and_blocks_whole)
{
    sideport_session *session = start("z80",
                                      source("      ld b,3\n"       /* 8000 */
                                             "      call deep\n"    /* 8002 */
                                             "      call nz,deep\n" /* 8005 */
                                             "      call skip\n"    /* 8008 */
                                             "      db 0\n"         /* 800B */
                                             "      ld bc,5\n"      /* 800C */
                                             "copy: cpir\n"         /* 800F */
                                             "      ld b,9\n"       /* 8011 */
                                             "wait: djnz wait\n"    /* 8013 */
                                             "      call stuck\n"   /* 8015 */
                                             "deep: dec b\n"        /* 8018 */
                                             "      call nz,deep\n" /* 8019 */
                                             "      ret\n"          /* 801C */
                                             "skip: ex (sp),hl\n inc hl\n ex (sp),hl\n ret\n"
                                             "stuck: jr stuck\n"),
                                      LIST("reg=A=77"));
    static const int stops[] = {0x8002, 0x8005, 0x8008, 0x800C, 0x800F, 0x8011, 0x8013, 0x8015};
    for (size_t i = 0; i < ARRAY_LENGTH(stops); i++)
        move_to(session, "over", stops[i]);
    MUST(sideport_session_move(session, "over"));
    ck_assert_int_eq(sideport_session_run(session, MILLISECOND), SIDEPORT_RUNNING);

    /* The inner calls pass the same address, with a lower stack pointer. */
    MUST(sideport_session_move(session, "restart"));
    for (int i = 0; i < 3; i++)
        sideport_session_step(session);
    int64_t sp = sideport_session_register(session, "SP");
    move_to(session, "over", 0x801C);
    ck_assert_int_eq(sideport_session_register(session, "SP"), sp);
    MUST(sideport_session_move(session, "restart"));
    sideport_session_step(session);
    sideport_session_step(session);
    move_to(session, "out", 0x8005);

    MUST(sideport_session_set_breakpoints(session, LIST("pc=copy", "pc=8011")));
    run_to_pause(session, 0x800F);
    run_to_pause(session, 0x8011);
    sideport_session_close(session);
}
END_TEST

/* The homebrew computer's ROM ends in EI at 001C, HALT and JR, and has its handler at 0038. */
START_TEST(steps_pass_through_a_halt_and_its_interrupt)
{
    const char *host = test_format("host=%s", test_source_path("docs/examples/homebrew.json"));
    sideport_session *session = start_on("pcb42730", LIST(host), NULL, LIST("until-pc=1D"));
    run_to_pause(session, 0x1D);
    int64_t before_halt = sideport_session_time(session);
    move_to(session, "over", 0x1E);
    ck_assert_int_gt(sideport_session_time(session), before_halt + MILLISECOND);
    /* RET, INC, LD, IN, the interrupt itself and the HALT; its waiting is no step. */
    MUST(sideport_session_move(session, "back=6"));
    ck_assert_int_eq(sideport_session_time(session), before_halt);
    sideport_session_close(session);
}
END_TEST

static const char follows_pad[] = " out (0C0h),a\n"
                                  "poll: in a,(0FCh)\n cpl\n out (1Eh),a\n"
                                  " ld hl,7000h\n add a,(hl)\n add a,e\n ld (hl),a\n jr poll\n";

static void play_inputs(sideport_session *session)
{
    sideport_session_run(session, MILLISECOND);
    MUST(sideport_session_type(session, "{at 5ms}{pad1 up}"));
    sideport_session_run(session, 20 * MILLISECOND);
    MUST(sideport_session_poke(session, 0x7000, 0x42));
    MUST(sideport_session_set_registers(session, "E=07"));
    sideport_session_run(session, 2 * MILLISECOND);
}

START_TEST(a_step_back_is_a_fresh_run_to_that_instruction)
{
    for (int i = 0; i < 2; i++) {
        const char *const *options = LIST("probe=U4.9", "when=out=1E", i ? "no-skip" : NULL);
        sideport_session *fresh = start("colecovision", source(follows_pad), options);
        play_inputs(fresh);
        sideport_session *session = start("colecovision", source(follows_pad), options);
        source("this is not read again");
        play_inputs(session);
        for (int k = 0; k < 40; k++)
            sideport_session_step(session);
        MUST(sideport_session_poke(session, 0x7001, 1));
        MUST(sideport_session_move(session, "back"));
        MUST(sideport_session_move(session, "back=39"));
        ck_assert_str_eq(look(session, NULL, "/inputs"), "2"); /* the command has the pad */
        for (const char *const *path = LIST("/ns", "/registers", "/memory"); *path; path++)
            ck_assert_str_eq(look(session, LIST("peek=7000"), *path),
                             look(fresh, LIST("peek=7000"), *path));
        sideport_session_run(session, MILLISECOND);
        sideport_session_run(fresh, MILLISECOND);
        const char *report = finish(fresh);
        ASSERT_CONTAINS(report, "\"typing\"");
        ck_assert_str_eq(finish(session), report);
    }
}
END_TEST

START_TEST(steps_back_retrace_a_run_that_was_not_stepped)
{
    sideport_session *session = start("z80", source(pulses), NULL);
    ck_assert(!sideport_session_move(session, "back"));
    ck_assert_int_eq(sideport_session_run(session, SECOND), SIDEPORT_HALTED);
    static const int pcs[] = {0x800F, 0x800D, 0x800B, 0x8009, 0x8008};
    for (size_t i = 0; i < ARRAY_LENGTH(pcs); i++) {
        MUST(sideport_session_move(session, "back"));
        ASSERT_PC(session, pcs[i]);
    }
    ck_assert_int_eq(sideport_session_level(session, "U4.9"), '1');
    ck_assert(!sideport_session_move(session, "back=1001"));
    ck_assert(!sideport_session_move(session, "sideways"));
    MUST(sideport_session_move(session, "back=1000"));
    ck_assert_int_eq(sideport_session_time(session), 0);
    sideport_session_close(session);
}
END_TEST

static void cancel(void *user, const struct sideport_progress *progress)
{
    if (progress->stage == SIDEPORT_STARTED)
        sideport_cancel(user);
}

START_TEST(a_replay_that_cannot_be_made_changes_nothing)
{
    sideport_session *session = start("z80", source(pulses), NULL);
    sideport_session_run(session, 20 * MICROSECOND);
    const char *before = look(session, NULL, "json");
    sideport_on_progress(context, cancel, context);
    ck_assert(!sideport_session_move(session, "back"));
    sideport_on_progress(context, NULL, NULL);
    ck_assert_str_eq(look(session, NULL, "json"), before);
    sideport_session_close(session);

    session = start("z80", source(pulses), LIST(test_format("io-log=%s", test_temp_path("log"))));
    sideport_session_step(session);
    ck_assert(!sideport_session_move(session, "back"));
    ASSERT_CONTAINS(sideport_error(context), "writes files");
    ck_assert(!sideport_session_set_breakpoints(session, LIST("rise=U4.9")));
    ASSERT_PC(session, 0x8002);
    sideport_session_close(session);
}
END_TEST

START_TEST(pauses_and_looks_change_neither_report_nor_waveform)
{
    for (int traces = 0; traces < 2; traces++) {
        const char *path = test_temp_path("run.vcd");
        const char *program = traces ? source(pulses) : "delay.asm";
        const char *vcd = traces ? test_format("--vcd=%s", path) : "--probe=U4.9";
        sideport_session *session =
            start("adam", program, LIST("for=40ms", vcd, "until=edge=U4.9", "until=pc=8000"));
        sideport_session_run(session, 1);
        MUST(sideport_session_set_breakpoints(session, LIST("edge=U4.9", "card", "finding=note")));
        enum sideport_stop stop = SIDEPORT_RUNNING;
        for (int64_t ns = 1; stop == SIDEPORT_RUNNING || stop == SIDEPORT_BREAKPOINT; ns += 80) {
            look(session, LIST("code=PC", "lines=2", "peek=0", "findings"), "/ns");
            stop = sideport_session_run(session, ns);
        }
        const char *report = finish(session);
        const char *waveform = traces ? test_read_file(path, NULL) : NULL;
        ck_assert_str_eq(report, SIDEPORT("run", "pcb42730", program, "--rev=uncut", "--host=adam",
                                          "--for=40ms", vcd, "--json")
                                     .out);
        ck_assert(!traces || strcmp(waveform, test_read_file(path, NULL)) == 0);
    }
}
END_TEST

START_TEST(the_state_has_both_sets_of_registers_and_the_code)
{
    sideport_session *session = start("z80",
                                      source(" ld bc,1234h\n exx\n im 2\n ei\n xor a\n jr on\n"
                                             " db 21h\non: scf\n call on\n"),
                                      LIST("until-pc=800C"));
    run_to_pause(session, 0x800C);
    ck_assert_str_eq(look(session, NULL, "/registers/bc_alt"), "4660");
    ck_assert_str_eq(look(session, NULL, "/registers/im"), "2");
    ck_assert_str_eq(look(session, NULL, "/registers/iff1"), "1");
    ck_assert_str_eq(look(session, NULL, "/flags/z"), "true");
    ck_assert_str_eq(look(session, NULL, "/flags/s"), "false");
    ck_assert_str_eq(look(session, NULL, "/label"), "on+1");
    ASSERT_CONTAINS(look(session, LIST("code=PC", "before=3", "lines=4"), "text"),
                    "  8008  18 01          JR 800B  ; on\n"
                    "  800A  21             DB 21\n"
                    "  800B  37        on:  SCF\n"
                    "> 800C  CD 0B 80       CALL 800B  ; on\n");
    ck_assert_str_eq(look(session, LIST("code=FFFF", "before=0"), "/code/0/address"), "65535");
    sideport_result *bad = sideport_session_inspect(session, LIST("code=nowhere"));
    ck_assert_int_eq(sideport_result_status(bad), SIDEPORT_BAD_INPUT);
    sideport_result_destroy(bad);
    sideport_session_close(session);
}
END_TEST

/* The ROM answers in 0000-7FFF, in place of the RAM that the host stands in with. */
START_TEST(a_cards_own_memory_is_read)
{
    test_write_bytes("rom.bin", "\x3E\x42\xC9", 3);
    const char *blank = test_read_file(test_source_path("tests/cases/verdicts/rc-rom.json"), NULL);
    const char *rom = strstr(blank, "\"type\":\"27C256");
    const char *board = test_write_file(
        "rom.json", test_format("%.*s\"contents\":\"rom.bin\",%s", (int)(rom - blank), blank, rom));
    sideport_session *session = start_on(board, NULL, source(" call 0\n halt\n"), NULL);
    ck_assert_str_eq(look(session, LIST("peek=0,4"), "/memory/0/bytes"), "[62, 66, 201, 255]");
    ck_assert_str_eq(look(session, LIST("peek=7FFF,2"), "/memory/0/bytes"), "[255, 205]");
    sideport_session_step(session);
    ck_assert_str_eq(look(session, LIST("code=PC"), "/code/0/text"), "LD A,42");
    sideport_session_close(session);
}
END_TEST

/* The ROM's select comes from an unknown chip, so the run goes on in the host's own memory. */
START_TEST(memory_that_an_unknown_chip_selects_hides_nothing)
{
    const char *board = test_with_opaque("tests/cases/verdicts/rc-rom.json", "74HCT32");
    sideport_session *session = start_on(board, NULL, source(" ld a,42h\n halt\n"), NULL);
    ck_assert_str_eq(look(session, LIST("peek=8000,3"), "/memory/0/bytes"), "[62, 66, 118]");
    sideport_session_step(session);
    ck_assert_int_eq(sideport_session_register(session, "A"), 0x42);
    sideport_session_close(session);
}
END_TEST

static void assert_command_ends_here(sideport_session *session, const char *ending)
{
    const char *command = look(session, NULL, "command");
    ASSERT_CONTAINS(command, ending);
    struct run run = test_shell(test_format("%s --json", command));
    ck_assert(test_json_number(run.json, "clocks") == strtod(look(session, NULL, "/clocks"), NULL));
}

START_TEST(its_command_ends_at_the_same_place)
{
    sideport_session *session = start("z80", source(pulses), NULL);
    assert_command_ends_here(session, "--for 0ns");
    MUST(sideport_session_set_breakpoints(session, LIST("fall=U4.9")));
    run_to_pause(session, 0x800B);
    assert_command_ends_here(session, "--until fall=U4.9");
    run_to_pause(session, 0x800B);
    assert_command_ends_here(session, "--for ");
    sideport_session_close(session);
}
END_TEST

START_TEST(run_stops_at_an_address_or_says_that_it_did_not)
{
    const char *program = source(pulses);
    struct run run = SIDEPORT("run", "pcb42730", program, "--until-pc", "again", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "stop"), "pc");
    ck_assert_int_eq(test_json_number(run.json, "registers.pc"), 0x8002);
    run = SIDEPORT("run", "pcb42730", program, "--until-pc", "8003");
    ASSERT_CONTAINS(run.out, "The run ended before the Z80 reached 8003 (again+1).");
    run = SIDEPORT("run", "pcb42730", program, "--until", "out=1G");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "--until: out=1G");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "debugger", each_kind_of_breakpoint_stops_in_its_place_each_time,
        a_late_edge_stops_a_quiet_run_where_no_skip_would,
        a_coil_is_read_at_the_present_in_a_quiet_run, a_finding_stops_the_run_after_its_instruction,
        breakpoints_change_in_mid_run_and_bad_ones_change_nothing,
        a_step_over_takes_calls_loops_and_blocks_whole, steps_pass_through_a_halt_and_its_interrupt,
        a_step_back_is_a_fresh_run_to_that_instruction,
        steps_back_retrace_a_run_that_was_not_stepped, a_replay_that_cannot_be_made_changes_nothing,
        pauses_and_looks_change_neither_report_nor_waveform,
        the_state_has_both_sets_of_registers_and_the_code, a_cards_own_memory_is_read,
        memory_that_an_unknown_chip_selects_hides_nothing, its_command_ends_at_the_same_place,
        run_stops_at_an_address_or_says_that_it_did_not);
}
