/* A computer that its caller drives, through sideport.h. */
#include "tests/api/library.h"

#include <unistd.h>

#define MILLISECOND INT64_C(1000000)

static sideport_context *context;

static sideport_session *start(const char *host, const char *program, const char *const *options)
{
    context = test_keep(sideport_context_create());
    sideport_card *card =
        open_card(context, "pcb42730", LIST("rev=uncut", test_format("host=%s", host)));
    sideport_session *session = sideport_session_open(card, program, options);
    ck_assert_msg(session, "%s", sideport_error(context));
    sideport_card_close(card);
    return session;
}

static const char *source(const char *text)
{
    return test_write_file("test.asm", test_format(" org 8000h\n%s", text));
}

/* By Zilog's manual, LD A,n takes 7 clocks and OUT (n),A takes 11; a clock is 279.36 ns. */
START_TEST(steps_show_registers_memory_and_pins)
{
    sideport_session *session =
        start("z80", source(" ld a,1\n out (1Eh),a\n ld a,(9000h)\n out (1Eh),a\n halt\n"), NULL);
    ck_assert_int_eq(sideport_session_level(session, "U4.9"), '0');
    ck_assert_int_eq(sideport_session_step(session), SIDEPORT_RUNNING);
    ck_assert_int_eq(sideport_session_register(session, "a"), 1);
    ck_assert_int_eq(sideport_session_register(session, "PC"), 0x8002);
    sideport_session_step(session);
    ck_assert_int_eq(sideport_session_time(session), 18 * 27936 / 100);
    ck_assert_int_eq(sideport_session_level(session, "U4.9"), '1');

    ck_assert_int_eq(sideport_session_peek(session, 0x8002), 0xD3);
    ck_assert(sideport_session_poke(session, 0x9000, 0x42));
    ck_assert(sideport_session_set_registers(session, "BC=1234"));
    ck_assert(!sideport_session_set_registers(session, "BC=0,Q=1"));
    ck_assert_int_eq(sideport_session_register(session, "Q"), -1);
    ck_assert_int_eq(sideport_session_run(session, MILLISECOND), SIDEPORT_HALTED);
    ck_assert_int_eq(sideport_session_register(session, "BC"), 0x1234);
    ck_assert_int_eq(sideport_session_register(session, "A"), 0x42);
    ck_assert_int_eq(sideport_session_level(session, "U4.9"), '0');
    sideport_session_close(session);
}
END_TEST

START_TEST(pieces_and_looks_give_the_report_of_one_run)
{
    sideport_session *session = start("adam", "delay.asm", LIST("for=40ms", "probe=U4.9"));
    double volts = 0;
    for (int64_t ns = 1; sideport_session_run(session, ns) == SIDEPORT_RUNNING; ns += ns / 8 + 1)
        sideport_session_volts(session, "Q1.C", &volts);
    sideport_result *result = sideport_session_finish(session);
    struct run whole = SIDEPORT("run", "pcb42730", "delay.asm", "--rev=uncut", "--host=adam",
                                "--for=40ms", "--probe=U4.9", "--json");
    ck_assert_str_eq(sideport_result_report(result, "json"), whole.out);
    sideport_result_destroy(result);
}
END_TEST

START_TEST(only_a_finished_session_leaves_files)
{
    const char *path = test_temp_path("run.vcd");
    const char *const *options = LIST(test_format("vcd=%s", path));
    sideport_session *session = start("z80", "presence.asm", options);
    sideport_session_step(session);
    sideport_session_close(session);
    ck_assert_int_ne(access(path, F_OK), 0);

    session = start("z80", "presence.asm", options);
    sideport_session_step(session);
    sideport_result_destroy(sideport_session_finish(session));
    ASSERT_CONTAINS(test_read_file(path, NULL), "$enddefinitions");
}
END_TEST

/* The joystick's "up" takes bit 0 of port FC low. Register 7 of the video chip is the backdrop. */
START_TEST(a_pad_is_pressed_and_the_picture_changes)
{
    sideport_session *session =
        start("colecovision",
              source(" out (0C0h),a\nwait: in a,(0FCh)\n rra\n jr c,wait\n"
                     " ld a,0Fh\n out (0BFh),a\n ld a,87h\n out (0BFh),a\n halt\n"),
              NULL);
    unsigned width = 0, height = 0;
    ck_assert_int_eq(sideport_session_run(session, 50 * MILLISECOND), SIDEPORT_RUNNING);
    ck_assert_uint_eq(sideport_session_picture(session, &width, &height)[0], 0);
    ck_assert(!sideport_session_type(session, "no keyboard"));
    ck_assert(!sideport_session_type(session, "{pad1"));
    ck_assert_msg(sideport_session_type(session, "{pad1 up}"), "%s", sideport_error(context));
    ck_assert_int_eq(sideport_session_run(session, 500 * MILLISECOND), SIDEPORT_HALTED);

    const uint8_t *picture = sideport_session_picture(session, &width, &height);
    ck_assert(width == 256 && height == 192);
    ck_assert_mem_eq(picture, "\xFF\xFF\xFF", 3);
    ck_assert_mem_eq(picture + 3 * (width * height - 1), "\xFF\xFF\xFF", 3);
    ck_assert(!sideport_session_poke(session, 0x8000, 0));
    sideport_session_close(session);
}
END_TEST

START_TEST(a_console_is_read_until_its_program_exits)
{
    static const uint8_t prints_k[] = {0x0E, 0x02, 0x1E, 'K', 0xCD, 0x05, 0x00, 0xC3, 0x00, 0x00};
    sideport_session *session =
        start("z80", test_write_bytes("k.com", prints_k, sizeof prints_k), NULL);
    unsigned size = 1;
    ck_assert_ptr_null(sideport_session_picture(session, &size, &size));
    ck_assert_int_eq(sideport_session_run(session, INT64_MAX), SIDEPORT_EXITED);
    ck_assert_str_eq(sideport_session_screen_text(session), "K");
    sideport_session_close(session);
}
END_TEST

START_TEST(a_session_with_windows_is_left_alone)
{
    sideport_session *session = start(
        "z80", "presence.asm", LIST("when=card", test_format("vcd=%s", test_temp_path("w.vcd"))));
    ck_assert(!sideport_session_poke(session, 0x9000, 1));
    ASSERT_CONTAINS(sideport_error(context), "--when");
    sideport_session_close(session);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("sessions", steps_show_registers_memory_and_pins,
                    pieces_and_looks_give_the_report_of_one_run,
                    only_a_finished_session_leaves_files, a_pad_is_pressed_and_the_picture_changes,
                    a_console_is_read_until_its_program_exits,
                    a_session_with_windows_is_left_alone);
}
