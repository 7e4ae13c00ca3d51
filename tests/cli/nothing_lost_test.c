/* Outputs spare inputs, signals leave no litter, and what is too large is refused. */
#include "tests/support/run.h"

#include "base/core/core.h"

#include <glob.h>
#include <stdlib.h>
#include <sys/stat.h>

static size_t count_files(const char *pattern)
{
    glob_t found = {0};
    glob(test_temp_path(pattern), 0, NULL, &found);
    const size_t count = found.gl_pathc;
    globfree(&found);
    return count;
}

START_TEST(no_output_overwrites_an_included_file)
{
    const char *inner = test_write_file("inner.inc", " nop\n");
    const char *data = test_write_file("data.bin", "\1");
    test_write_file("outer.inc", " include inner.inc;with a comment\n");
    const char *source =
        test_write_file("p.asm", " org 8000h\n include 'outer.inc'\n halt\n incbin \"data.bin\"\n");
    const char *plan = test_write_file(
        "plan.json",
        "{\"format\": \"sideport-plan/1\", \"checks\": {\"c\": {\"program\": \"p.asm\", "
        "\"expect\": {\"levels\": {\"U4.9\": 0}}}}}");
    const struct run runs[] = {
        SIDEPORT("run", "pcb42730", source, "--vcd", inner),
        SIDEPORT("run", "pcb42730", source, "--io-log", data),
        SIDEPORT("check", "pcb42730", "--plan", plan, "--junit", inner),
    };
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        ASSERT_STATUS(runs[i], 2);
        ASSERT_CONTAINS(runs[i].err, "would overwrite the input");
    }
    ck_assert_str_eq(test_read_file(inner, NULL), " nop\n");
}
END_TEST

START_TEST(a_signal_leaves_no_scratch_folder)
{
    /* This iverilog has sideport signalled while it runs. */
    const char *tool = test_write_file("iverilog", "#!/bin/sh\nkill -TERM $PPID\nexec sleep 20\n");
    ck_assert_int_eq(chmod(tool, 0700), 0);
    setenv("PATH", test_format("%s:%s", test_temp_dir(), getenv("PATH")), 1);
    ck_assert_int_eq(mkdir(test_temp_path("scratch"), 0700), 0);
    setenv("TMPDIR", test_temp_path("scratch"), 1);
    const struct run run = SIDEPORT("crosscheck", "pcb42730");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "interrupted while iverilog ran");
    ck_assert_uint_eq(count_files("scratch/*"), 0);
}
END_TEST

START_TEST(includes_cannot_multiply_without_end)
{
    enum {
        LEVELS = 40
    };
    for (int i = 0; i < LEVELS; i++)
        test_write_file(test_format("%d.asm", i),
                        test_format(" include %d.asm\n include %d.asm\n", i + 1, i + 1));
    test_write_file(test_format("%d.asm", LEVELS), " nop\n");
    const struct run run = SIDEPORT("run", "pcb42730", test_temp_path("0.asm"));
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "at most 16 MiB");
}
END_TEST

START_TEST(too_much_memory_is_refused)
{
    struct strbuf board = {0};
    strbuf_append(&board, "{\"format\": \"sideport-board/1\", \"nets\": {}, \"parts\": {");
    for (int i = 0; i < 130; i++)
        strbuf_printf(&board, "%s\"U%d\": {\"type\": \"AS6C4008\"}", i ? ", " : "", i);
    strbuf_append(&board, "}}");
    const struct run run = SIDEPORT("lint", test_write_file("big.json", strbuf_text(&board)));
    strbuf_finish(&board);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "65 MiB in all; the limit is 64 MiB");
}
END_TEST

START_TEST(a_capture_may_have_a_column_of_notes)
{
    const char *table = test_write_file("c.csv", "Time [us],IORQ,WR,RD,Notes\n0,1,1,1,idle\n"
                                                 "1,0,0,1,\n2,1,1,1,done\n3,1,1,1\n");
    const struct run run = SIDEPORT("replay", table, "--json");
    ASSERT_STATUS(run, 0);
    ck_assert_int_eq(test_json_number(run.json, "cycles.out"), 1);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("nothing lost", no_output_overwrites_an_included_file,
                    a_signal_leaves_no_scratch_folder, includes_cannot_multiply_without_end,
                    too_much_memory_is_refused, a_capture_may_have_a_column_of_notes);
}
