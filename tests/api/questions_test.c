/* Cards, questions and results, through sideport.h. */
#include "tests/api/library.h"

#include <string.h>
#include <unistd.h>

static sideport_context *context;

static void set_up(void)
{
    context = test_keep(sideport_context_create());
}

static const struct {
    const char *question;
    const char *operand;
} same_answers[] = {
    {"ports", NULL}, {"lint", NULL},         {"timing", NULL},
    {"dial", "12"},  {"wave", "OUT (1E),A"}, {"run", "presence.asm"},
};

START_TEST(an_opened_card_gives_both_forms_of_the_command)
{
    set_up();
    const char *question = same_answers[_i].question;
    const char *operand = same_answers[_i].operand;
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut", "--host=colecovision"));
    sideport_result *result = sideport_ask(context, question, card, LIST(operand), NULL);
    sideport_card_close(card);

    const char *line =
        test_format("COLUMNS=100 sideport %s pcb42730 --rev uncut --host colecovision %s", question,
                    operand ? test_format("'%s'", operand) : "");
    struct run text = test_shell(line);
    ck_assert_int_eq(sideport_result_status(result), text.status);
    ck_assert_str_eq(sideport_result_report(result, "text"), text.out);
    ck_assert_str_eq(sideport_result_report(result, "json"),
                     test_shell(test_format("%s --json", line)).out);
    sideport_result_destroy(result);
}
END_TEST

static const char *const awkward_words[] = {
    "two words", "it's",   "say \"a\"", "$HOME `id` \\", "%PATH% !x", "*;&|<>#~",
    "µΩ",        "--json", "-h",
};

/* Each word is tried as a file's name, and as an option's value. */
START_TEST(the_command_of_a_result_gives_that_result)
{
    set_up();
    const char *word = awkward_words[_i];
    const char *program = test_format("%s.asm", word);
    test_write_file(program, " org 8000h\n out (1Eh),a\n halt\n");
    ck_assert_int_eq(chdir(test_temp_path(".")), 0);
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    ck_assert(sideport_card_edit(card, "jumper U2.4,U2.5"));
    sideport_result *result = sideport_ask(context, "run", card, LIST(program),
                                           LIST("json", "no-skip", test_format("io-log=%s", word)));
    sideport_card_close(card);
    ck_assert_str_eq(sideport_result_value(result, "/files/0"), word);

    struct run again = test_shell(sideport_result_report(result, "command"));
    ASSERT_STATUS(again, sideport_result_status(result));
    ck_assert_str_eq(again.out, sideport_result_report(result, "json"));
    sideport_result_destroy(result);
}
END_TEST

/* The AutoDialer's documented port is 1E, which is 30. */
START_TEST(an_edit_changes_the_answer_and_can_be_taken_back)
{
    set_up();
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    ck_assert_str_eq(ask_for(context, "ports", card, NULL, "/write/0"), "30");
    ck_assert(sideport_card_edit(card, "remove U4"));
    ck_assert_str_eq(ask_for(context, "ports", card, NULL, "/write"), "[]");
    ck_assert_str_eq(ask_for(context, "lint", card, NULL, "/edits/0"), "remove U4");

    ck_assert(!sideport_card_edit(card, "cut U9.1"));
    ASSERT_CONTAINS(sideport_error(context), "U9");
    ck_assert(!sideport_card_edit(card, "polish U1"));
    ck_assert(sideport_card_undo(card));
    ck_assert(!sideport_card_undo(card));
    ck_assert_str_eq(ask_for(context, "ports", card, NULL, "/write/0"), "30");
    sideport_card_close(card);
}
END_TEST

static const char *const export_forms[] = {"verilog", "spice", "dot", "schematic", "description"};

START_TEST(an_export_is_a_form_and_needs_no_file)
{
    set_up();
    const char *form = export_forms[_i];
    const char *path = test_temp_path("exported");
    ck_assert_int_eq(SIDEPORT("export", "pcb42730", test_format("--%s", form), path).status, 0);
    sideport_card *card = open_card(context, "pcb42730", NULL);
    sideport_result *result = sideport_ask(context, "export", card, NULL, NULL);
    ck_assert(sideport_card_edit(card, "remove U4"));
    sideport_card_close(card);
    ck_assert_str_eq(sideport_result_report(result, form), test_read_file(path, NULL));
    ck_assert_ptr_null(sideport_result_report(result, "html"));
    sideport_result_destroy(result);
}
END_TEST

START_TEST(an_imported_board_is_a_form_that_opens)
{
    set_up();
    sideport_result *result =
        sideport_ask(context, "import", NULL, LIST("docs/examples/lamp.net"), NULL);
    const char *board = sideport_result_report(result, "board");
    sideport_card *card = sideport_card_read(context, "lamp.json", board, strlen(board), NULL);
    ck_assert_msg(card, "%s", sideport_error(context));
    ck_assert_str_eq(ask_for(context, "ports", card, NULL, "/write/0"), "64");
    sideport_card_close(card);
    sideport_result_destroy(result);
}
END_TEST

START_TEST(boards_and_selftest_take_an_opened_card)
{
    set_up();
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    ck_assert_str_eq(ask_for(context, "boards", card, NULL, "/boards/0/default_revision"), "C");
    const char *output = test_format("output=%s", test_temp_path("test.rom"));
    ck_assert_str_eq(ask_for(context, "selftest", card, LIST(output), "/bytes"), "8192");
    sideport_card_close(card);
}
END_TEST

static const char *const lamp_files[] = {"docs/examples/lamp.json", "docs/examples/lamp.net"};

START_TEST(a_card_is_read_from_memory)
{
    set_up();
    size_t size = 0;
    const char *bytes = test_read_file(lamp_files[_i], &size);
    sideport_card *read = sideport_card_read(context, "no-such-file", bytes, size, NULL);
    sideport_card *opened = open_card(context, lamp_files[_i], NULL);
    ck_assert_msg(read, "%s", sideport_error(context));
    const char *ports = ask_for(context, "ports", read, NULL, "/write");
    ck_assert_str_ne(ports, "[]");
    ck_assert_str_eq(ports, ask_for(context, "ports", opened, NULL, "/write"));
    sideport_card_close(read);
    sideport_card_close(opened);

    ck_assert_ptr_null(sideport_card_read(context, "half", bytes, size / 2, NULL));
    ASSERT_CONTAINS(sideport_error(context), "half:");
}
END_TEST

START_TEST(other_cards_stay_plugged_in)
{
    set_up();
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut", "card=pcb42730:uncut"));
    for (int round = 0; round < 2; round++)
        ASSERT_CONTAINS(ask_for(context, "ports", card, NULL, "/chips"), "B:U4");
    sideport_result *result = sideport_ask(context, "ports", card, NULL, LIST("card=pcb42730"));
    ck_assert_int_eq(sideport_result_status(result), SIDEPORT_BAD_INPUT);
    sideport_result_destroy(result);
    sideport_card_close(card);
}
END_TEST

START_TEST(bad_input_is_a_result_with_a_cause)
{
    set_up();
    sideport_result *result = sideport_ask(context, "ports", NULL, LIST("pcb42730"), LIST("rve=C"));
    ck_assert_int_eq(sideport_result_status(result), SIDEPORT_BAD_INPUT);
    ASSERT_CONTAINS(sideport_error(context), "did you mean --rev?");
    ASSERT_CONTAINS(sideport_result_value(result, "/error"), "did you mean --rev?");
    ck_assert_ptr_null(sideport_result_value(result, "/write/0"));
    ck_assert_ptr_null(sideport_result_report(result, "html"));
    sideport_result_destroy(result);

    ck_assert_ptr_null(sideport_card_open(context, "two\nlines", NULL));
    ASSERT_CONTAINS(sideport_error(context), "two\\x0Alines");
    ck_assert(!sideport_context_set(context, "rom-dri", "roms"));
    ASSERT_CONTAINS(sideport_error(context), "rom-dir");
    ck_assert(!sideport_context_set(context, "columns", "3"));
    ck_assert(sideport_context_set(context, "columns", "80"));
    ck_assert_str_eq(sideport_error(context), "");
    ck_assert_int_eq(sideport_result_status(NULL), SIDEPORT_BAD_INPUT);
}
END_TEST

START_TEST(a_path_reaches_keys_with_slashes)
{
    set_up();
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    ck_assert_str_eq(ask_for(context, "ports", card, LIST("watch=/IORQ"), "/watch/~1IORQ/read/255"),
                     "255");
    sideport_card_close(card);
}
END_TEST

static void keep_message(void *user, const char *text)
{
    *(const char **)user = test_format("%s", text);
}

START_TEST(a_warning_is_heard_and_kept)
{
    set_up();
    const char *heard = "";
    sideport_on_message(context, keep_message, (void *)&heard);
    const char *table = test_write_file("drives.csv", "1A,1B\n0,1\n");
    sideport_result *result = sideport_ask(context, "vectors", NULL, LIST("74LS00", table), NULL);
    ASSERT_CONTAINS(heard, "expects nothing");
    ASSERT_CONTAINS(sideport_result_report(result, "messages"), heard);
    sideport_result_destroy(result);
}
END_TEST

static bool count_bytes(void *user, const char *bytes, size_t size)
{
    (void)bytes;
    *(size_t *)user += size;
    return true;
}

START_TEST(a_report_that_is_handed_out_is_not_kept)
{
    set_up();
    sideport_result *kept = sideport_ask(context, "parts", NULL, LIST("74LS74"), NULL);
    size_t size = 0;
    ck_assert(!sideport_on_report(context, "html", count_bytes, &size));
    ck_assert(sideport_on_report(context, "json", count_bytes, &size));
    sideport_result *handed = sideport_ask(context, "parts", NULL, LIST("74LS74"), NULL);
    ck_assert_uint_eq(size, strlen(sideport_result_report(kept, "json")));
    ck_assert_ptr_null(sideport_result_report(handed, "json"));
    sideport_result_destroy(kept);
    sideport_result_destroy(handed);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = SUITE_OF(
        "questions", an_edit_changes_the_answer_and_can_be_taken_back, other_cards_stay_plugged_in,
        bad_input_is_a_result_with_a_cause, a_path_reaches_keys_with_slashes,
        a_warning_is_heard_and_kept, a_report_that_is_handed_out_is_not_kept,
        an_imported_board_is_a_form_that_opens, boards_and_selftest_take_an_opened_card);
    test_add_loop(suite, an_export_is_a_form_and_needs_no_file,
                  sizeof export_forms / sizeof *export_forms);
    test_add_loop(suite, the_command_of_a_result_gives_that_result,
                  sizeof awkward_words / sizeof *awkward_words);
    test_add_loop(suite, an_opened_card_gives_both_forms_of_the_command,
                  sizeof same_answers / sizeof *same_answers);
    test_add_loop(suite, a_card_is_read_from_memory, 2);
    return suite;
}
