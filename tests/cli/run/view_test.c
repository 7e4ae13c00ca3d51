/* --view and the size of waveforms, with a script in GTKWave's place. */
#include "base/core/core.h"
#include "tests/support/run.h"

#include <stdlib.h>
#include <sys/stat.h>

#define LOOP " org 8000h\nagain: out (1Eh),a\n djnz $\n jr again\n"

/* The viewer notes that it finds its files, once the pipe `go` lets it. */
static void set_up(void)
{
    chmod(test_write_file("gtkwave", "#!/bin/sh\nread -r _ <go\ncat \"$2\" \"$4\" >seen\n"), 0700);
    mkfifo(test_temp_path("go"), 0600);
    mkdir(test_temp_path("tmp"), 0700);
    test_write_file("loop.asm", LOOP);
    setenv("PATH", test_format("%s:%s", test_temp_dir(), getenv("PATH")), 1);
    setenv("TMPDIR", test_temp_path("tmp"), 1);
    setenv("DISPLAY", ":0", 1);
}

static const char *left_behind(void)
{
    return test_shell("ls tmp").out;
}

static void close_viewer(void)
{
    ASSERT_STATUS(test_shell("echo >go; while [ -n \"$(ls tmp)\" ]; do sleep 0.01; done"), 0);
    ASSERT_CONTAINS(test_read_file(test_temp_path("seen"), NULL), "$enddefinitions");
}

START_TEST(the_file_lasts_as_long_as_the_viewer)
{
    set_up();
    struct run run = test_shell("sideport wave pcb42730 NOP --view");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(run.err, "");
    ASSERT_CONTAINS(left_behind(), "sideport-");
    close_viewer();

    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    ASSERT_CONTAINS(test_shell("sideport wave pcb42730 NOP --view").err, "write it with --vcd");
    ck_assert_str_eq(left_behind(), "");
}
END_TEST

START_TEST(a_huge_view_is_refused_and_a_window_offered)
{
    set_up();
    static const char *const cases[][2] = {
        {"run pcb42730 loop.asm --for 10s", "--when card --window 20us"},
        {"run pcb42730 loop.asm --when card --window 5s", "--max-triggers"},
        {"dial pcb42730 555 --trace all", "--trace probes"},
        {"wave pcb42730 NOP --for 10s", "--for 200ms"},
        {"wave pcb42730 NOP 'wait 10s' NOP", "waits"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        /* A file of more than 20,000 blocks would fail in another way. */
        struct run run =
            test_shell(test_format("ulimit -f 20000; sideport %s --view", cases[i][0]));
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, " GB by ");
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_str_eq(left_behind(), "");
    }
    ASSERT_STATUS(
        test_shell("sideport run pcb42730 loop.asm --for 1s --view --when card --window 20us"), 0);
    close_viewer();
}
END_TEST

/* 24 passes of 256 DJNZ take 22 ms, of the 30 s that a run may last. */
START_TEST(a_program_that_halts_in_time_is_not_refused)
{
    set_up();
    test_write_file("short.asm",
                    " org 8000h\n ld c,24\nagain: djnz $\n dec c\n jr nz,again\n halt\n");
    struct run run = test_shell("sideport run pcb42730 short.asm --view");
    ASSERT_STATUS(run, 0);
    ck_assert_str_eq(run.err, "");
    close_viewer();
    size_t size = 0;
    test_read_file(test_temp_path("seen"), &size);
    ck_assert_int_gt(size, 4000000); /* so an estimate was made */
}
END_TEST

START_TEST(a_large_file_is_announced_at_about_its_size)
{
    set_up();
    struct run run =
        test_shell("sideport run pcb42730 loop.asm --for 250ms --vcd /dev/fd/3 3>&1 >log | wc -c");
    const char *figure = strstr(run.err, "will grow to about ");
    ck_assert_msg(figure, "%s", run.err);
    double megabytes = strtod(figure + strlen("will grow to about "), NULL);
    ck_assert_double_eq_tol(megabytes * 1e6 / strtod(run.out, NULL), 1, 0.15);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF(
        "view", the_file_lasts_as_long_as_the_viewer, a_huge_view_is_refused_and_a_window_offered,
        a_program_that_halts_in_time_is_not_refused, a_large_file_is_announced_at_about_its_size);
}
