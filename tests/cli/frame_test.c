/* What all commands share: parsing, help, JSON, exit status and safe output. */
#include "tests/support/run.h"

#include <fcntl.h>
#include <unistd.h>

START_TEST(every_command_has_help_with_an_example)
{
    struct run overview = SIDEPORT("help", "--json");
    ASSERT_STATUS(overview, 0);
    const cJSON *commands = test_json_at(overview.json, "commands");
    ck_assert_int_ge(cJSON_GetArraySize(commands), 4);
    const cJSON *command = NULL;
    cJSON_ArrayForEach (command, commands) {
        struct run help = SIDEPORT(command->string, "--help");
        ASSERT_STATUS(help, 0);
        ASSERT_CONTAINS(help.out, test_format("usage: sideport %s", command->string));
        ASSERT_CONTAINS(help.out, test_format("\n  sideport %s", command->string));
        ck_assert_str_eq(help.out, SIDEPORT("help", command->string).out);
    }
    struct run table = SIDEPORT("selftest", "--help", "--json");
    ck_assert(cJSON_IsTrue(test_json_at(table.json, "takes_board")));
    ck_assert_str_eq(test_json_string(table.json, "groups.0.options.0.name"), "output");
    ck_assert_str_eq(test_json_string(table.json, "groups.0.options.0.letter"), "o");
}
END_TEST

START_TEST(version_is_printed)
{
    struct run run = SIDEPORT("--version", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(SIDEPORT("--version").out,
                     test_format("sideport %s\n", test_json_string(run.json, "version")));
}
END_TEST

START_TEST(no_command_is_bad_usage)
{
    struct run run = RUN_PROGRAM(test_build_path("sideport"));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.out, "usage:");
}
END_TEST

START_TEST(both_option_spellings_agree_anywhere_on_the_line)
{
    struct run spaced = SIDEPORT("wave", "pcb42730", "OUT (1E),A", "--reg", "A=01", "--json");
    struct run joined = SIDEPORT("--json", "wave", "--reg=A=01", "--", "pcb42730", "OUT (1E),A");
    ASSERT_STATUS(joined, 0);
    ck_assert_ptr_nonnull(joined.json);
    ck_assert_str_eq(spaced.out, joined.out);
}
END_TEST

START_TEST(edits_keep_their_order)
{
    struct run run = SIDEPORT("wave", "pcb42730", "NOP", "--cut", "U1.1", "--jumper", "U1.1,GND",
                              "--cut", "U1.9", "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(test_json_string(run.json, "edits.0"), "cut U1.1");
    ck_assert_str_eq(test_json_string(run.json, "edits.1"), "jumper U1.1,GND");
    ck_assert_str_eq(test_json_string(run.json, "edits.2"), "cut U1.9");
}
END_TEST

START_TEST(an_error_under_json_is_one_object_too)
{
    struct run run = SIDEPORT("wave", "--no-such-option", "--json");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(test_json_string(run.json, "error"), "--no-such-option");
    ASSERT_CONTAINS(run.err, "--no-such-option");
}
END_TEST

START_TEST(users_text_cannot_command_the_terminal)
{
    struct run run = SIDEPORT("\033[2Jwipe\xFF", "--json");
    ASSERT_STATUS(run, 2);
    ck_assert_ptr_null(strpbrk(run.err, "\033\xFF"));
    ck_assert_ptr_null(strpbrk(run.out, "\033\xFF"));
    ASSERT_CONTAINS(test_json_string(run.json, "error"), "wipe");
}
END_TEST

START_TEST(a_pipe_gets_no_colour)
{
    struct run run = SIDEPORT("wave", "pcb42730", "OUT (1E),A");
    ASSERT_STATUS(run, 0);
    ck_assert_ptr_null(strchr(run.out, '\033'));
}
END_TEST

static void assert_write_error_reported(int stdout_fd)
{
    const char *const argv[] = {test_build_path("sideport"), "help", NULL};
    struct run run = test_wait(test_start(argv, stdout_fd));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "cannot write to standard output");
}

START_TEST(a_full_disk_is_reported)
{
    int full = open("/dev/full", O_WRONLY);
    if (full < 0)
        SKIP("there is no /dev/full");
    assert_write_error_reported(full);
}
END_TEST

START_TEST(a_closed_pipe_is_reported)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    close(ends[0]);
    assert_write_error_reported(ends[1]);
}
END_TEST

START_TEST(a_closed_stream_spoils_no_file)
{
    struct run run = test_shell("sideport wave pcb42730 'OUT (1E),A' NOP NOP --svg a.svg >&-");
    ASSERT_STATUS(run, 2);
    ck_assert_mem_eq(test_read_file(test_temp_path("a.svg"), NULL), "<svg ", 5);
}
END_TEST

START_TEST(options_are_described_within_a_narrow_terminal)
{
    const char *count_long =
        "COLUMNS=%d sideport run --help | sed '/^Examples/,$d' | grep -c '.\\{47\\}'";
    ck_assert_str_ne(test_shell(test_format(count_long, 80)).out, "0\n");
    ck_assert_str_eq(test_shell(test_format(count_long, 46)).out, "0\n");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("frame", every_command_has_help_with_an_example, version_is_printed,
                    no_command_is_bad_usage, both_option_spellings_agree_anywhere_on_the_line,
                    edits_keep_their_order, an_error_under_json_is_one_object_too,
                    users_text_cannot_command_the_terminal, a_pipe_gets_no_colour,
                    a_full_disk_is_reported, a_closed_pipe_is_reported,
                    a_closed_stream_spoils_no_file, options_are_described_within_a_narrow_terminal);
}
