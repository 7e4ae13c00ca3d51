/* What sideport.h promises of failures, cancels and callbacks, as a hurried caller meets it. */
#include "tests/api/library.h"

#include <string.h>

static sideport_context *context;
static sideport_card *card;

static void set_up(void)
{
    context = test_keep(sideport_context_create());
    card = test_keep(open_card(context, "pcb42730", LIST("rev=uncut")));
}

START_TEST(a_handle_that_failed_to_open_keeps_its_error)
{
    set_up();
    sideport_card *none = sideport_card_open(context, "no-such-board", NULL);
    ck_assert(!none && !sideport_card_edit(none, "cut U1.1") && !sideport_card_undo(none));
    sideport_session *session = sideport_session_open(none, NULL, NULL);
    ck_assert_int_eq(sideport_session_step(session), SIDEPORT_INTERRUPTED);
    ck_assert_int_eq(sideport_session_time(session), 0);
    ck_assert_int_eq(sideport_session_peek(session, 0), -1);
    ck_assert_ptr_null(sideport_session_finish(session));
    sideport_socket *socket = sideport_socket_open(none, NULL);
    struct sideport_reply reply;
    ck_assert(!sideport_socket_cycle(socket, &(struct sideport_cycle){0}, &reply));
    ck_assert_ptr_null(sideport_socket_finish(socket));
    ASSERT_CONTAINS(sideport_error(context), "no-such-board");

    ck_assert_ptr_null(sideport_card_open(NULL, "pcb42730", NULL));
    ck_assert_str_eq(sideport_error(NULL), "out of memory");
}
END_TEST

static void assert_refused(bool succeeded)
{
    ck_assert(!succeeded);
    ck_assert_str_ne(sideport_error(context), "");
}

START_TEST(null_for_a_text_is_refused)
{
    set_up();
    assert_refused(sideport_context_set(context, NULL, "1"));
    assert_refused(sideport_card_open(context, NULL, NULL));
    assert_refused(sideport_card_read(context, NULL, NULL, 0, NULL));
    assert_refused(sideport_card_edit(card, NULL));
    ck_assert(!sideport_option_takes_value(NULL, "rev") &&
              !sideport_option_takes_value("run", NULL));
    sideport_session *session = sideport_session_open(card, "presence.asm", NULL);
    assert_refused(sideport_session_level(session, NULL));
    assert_refused(sideport_session_register(session, NULL) >= 0);
    ck_assert_ptr_nonnull(sideport_session_picture(session, NULL, NULL));
    sideport_result *result = sideport_session_finish(session);
    assert_refused(sideport_result_report(result, NULL));
    sideport_result_destroy(result);
}
END_TEST

static bool count_bytes(void *count, const char *bytes, size_t size)
{
    (void)bytes;
    *(size_t *)count += size;
    return true;
}

START_TEST(each_success_forgets_the_last_failure)
{
    set_up();
    ck_assert(sideport_card_edit(card, "cut U1.1"));
    assert_refused(sideport_on_report(context, NULL, count_bytes, NULL));
    ck_assert(sideport_card_undo(card));
    ck_assert_str_eq(sideport_error(context), "");
    assert_refused(sideport_card_undo(card));
    ck_assert(sideport_on_report(context, "text", NULL, NULL));
    ck_assert_str_eq(sideport_error(context), "");
}
END_TEST

static bool cancel_at_once(void *pieces, const char *bytes, size_t size)
{
    (void)bytes;
    (void)size;
    ++*(size_t *)pieces;
    sideport_cancel(context);
    return true;
}

START_TEST(no_verdict_is_handed_out_after_a_cancel)
{
    set_up();
    size_t pieces = 0;
    sideport_on_report(context, "text", cancel_at_once, &pieces);
    sideport_result *result = sideport_ask(context, "ports", card, NULL, NULL);
    ck_assert_int_eq(sideport_result_status(result), SIDEPORT_BAD_INPUT);
    ck_assert_uint_eq(pieces, 1);
    sideport_result_destroy(result);
}
END_TEST

static void cancel_and_look(void *session, const struct sideport_progress *progress)
{
    if (progress->stage != SIDEPORT_STARTED)
        return;
    sideport_cancel(context);
    sideport_session_register(session, "PC");
}

START_TEST(a_callback_that_uses_the_library_loses_no_cancel)
{
    set_up();
    const char *endless = test_write_file("endless.asm", " org 8000h\nagain: jr again\n");
    sideport_session *session = sideport_session_open(card, endless, NULL);
    sideport_on_progress(context, cancel_and_look, session);
    ck_assert_int_eq(sideport_session_run(session, 100000000), SIDEPORT_INTERRUPTED);
    sideport_session_close(session);
}
END_TEST

START_TEST(a_session_forgets_a_callback_that_was_ended)
{
    set_up();
    size_t count = 0;
    sideport_on_report(context, "text", count_bytes, &count);
    sideport_session *session = sideport_session_open(card, "presence.asm", NULL);
    sideport_on_report(context, "text", NULL, NULL);
    sideport_result *result = sideport_session_finish(session);
    ck_assert_uint_eq(count, 0);
    ASSERT_CONTAINS(sideport_result_report(result, "text"), "pcb42730");
    sideport_result_destroy(result);
}
END_TEST

START_TEST(a_path_reaches_the_rows_of_a_sweep)
{
    set_up();
    const char *const *options = LIST("ports-only", "vary=remove U4");
    ck_assert_str_eq(ask_for(context, "sweep", card, options, "/rows/1/applied/0"), "true");
}
END_TEST

START_TEST(an_opened_card_is_no_capture)
{
    set_up();
    sideport_result_destroy(sideport_ask(context, "replay", card, NULL, NULL));
    ASSERT_CONTAINS(sideport_error(context), "CAPTURE");
}
END_TEST

START_TEST(no_output_overwrites_a_file_of_an_opened_card)
{
    set_up();
    const char *host = test_write_file("host.json", test_read_file("host/hosts/z80.json", NULL));
    sideport_card *hosted = open_card(context, "pcb42730", LIST(test_format("host=%s", host)));
    sideport_result_destroy(
        sideport_ask(context, "selftest", hosted, NULL, LIST(test_format("output=%s", host))));
    ASSERT_CONTAINS(sideport_error(context), "would overwrite the input");
    sideport_card_close(hosted);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("promises", a_handle_that_failed_to_open_keeps_its_error,
                    null_for_a_text_is_refused, each_success_forgets_the_last_failure,
                    no_verdict_is_handed_out_after_a_cancel,
                    a_callback_that_uses_the_library_loses_no_cancel,
                    a_session_forgets_a_callback_that_was_ended, a_path_reaches_the_rows_of_a_sweep,
                    an_opened_card_is_no_capture, no_output_overwrites_a_file_of_an_opened_card);
}
