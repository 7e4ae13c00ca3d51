#include "os/files/files.h"
#include "os/system/system.h"
#include "tests/support/run.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *why_unreadable(const char *path, size_t limit)
{
    struct diag diag;
    ck_assert_ptr_null(file_read_text(path, limit, &diag));
    return test_format("%s", diag.message);
}

static const char *listing(void)
{
    return RUN_PROGRAM("ls", "-A", test_temp_path("out")).out;
}

static const char *make_old_report(void)
{
    ck_assert_int_eq(mkdir(test_temp_path("out"), 0700), 0);
    return test_write_file("out/report", "old");
}

START_TEST(reading_stops_at_the_limit)
{
    struct diag diag;
    const char *path = test_write_file("five", "abc\r\n");
    ck_assert_str_eq(test_keep(file_read_text(path, 5, &diag)), "abc\n");
    ASSERT_CONTAINS(why_unreadable(path, 4), "five: too large");
    ASSERT_CONTAINS(why_unreadable("/dev/zero", MEBIBYTE), "1 MiB");
    ASSERT_CONTAINS(why_unreadable(test_temp_path("absent"), 5), "absent: no such file");
    ASSERT_CONTAINS(why_unreadable(test_temp_dir(), 5), "this is a folder");
}
END_TEST

START_TEST(packed_files_are_unpacked_within_the_limit)
{
    struct diag diag;
    const char *text = test_format("%1000s", "end");
    ASSERT_STATUS(RUN_PROGRAM("gzip", "-n", test_write_file("text", text)), 0);
    const char *path = test_temp_path("text.gz");
    ck_assert_str_eq(test_keep(file_read_text(path, 1000, &diag)), text);
    ASSERT_CONTAINS(why_unreadable(path, 999), "too large when unpacked");
    ck_assert_int_eq(truncate(path, 16), 0);
    ASSERT_CONTAINS(why_unreadable(path, 1000), "cut short");
}
END_TEST

START_TEST(paths_are_taken_apart_and_joined)
{
    ck_assert(path_has_extension("A.VCD.GZ", ".vcd.gz") && !path_has_extension("gz", ".gz"));
    ck_assert_str_eq(test_keep(path_folder("plan.json")), ".");
    ck_assert_str_eq(test_keep(path_folder("/plan.json")), "/");
    ck_assert_str_eq(test_keep(path_join("a/", "b")), "a/b");
    ck_assert_str_eq(test_keep(path_join("a", "/b")), "/b");
    ck_assert_str_eq(test_keep(path_with_extension("a.b/c.vcd.gz", ".gtkw")), "a.b/c.gtkw");
    ck_assert_str_eq(test_keep(path_with_extension("a.b/c", ".gtkw")), "a.b/c.gtkw");
}
END_TEST

START_TEST(an_output_appears_only_when_committed)
{
    struct diag diag;
    struct output output;
    const char *path = make_old_report();
    ck_assert(output_open(&output, path, &diag));
    fputs("dropped", output.stream);
    output_abandon(&output);
    ck_assert(output_open(&output, path, &diag));
    fputs("new", output.stream);
    fflush(output.stream);
    ck_assert_str_eq(test_read_file(path, NULL), "old");
    ck_assert(output_commit(&output, &diag));
    ck_assert_str_eq(test_read_file(path, NULL), "new");
    ck_assert_str_eq(listing(), "report\n");
}
END_TEST

START_TEST(a_failed_write_keeps_the_old_file)
{
    static const char bytes[1 << 17];
    struct diag diag;
    const char *path = make_old_report();
    signal(SIGXFSZ, SIG_IGN);
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof bytes / 2, before.rlim_max});
    const bool written = output_write_file(path, bytes, sizeof bytes, &diag);
    setrlimit(RLIMIT_FSIZE, &before);
    ck_assert(!written);
    ASSERT_CONTAINS(diag.message, "report: cannot write it");
    ck_assert_str_eq(test_read_file(path, NULL), "old");
    ck_assert_str_eq(listing(), "report\n");
    ck_assert(!output_write_file(test_temp_path("absent/report"), "x", 1, &diag));
    ASSERT_CONTAINS(diag.message, "its folder does not exist");
}
END_TEST

START_TEST(pipes_are_written_in_place_and_a_closed_one_is_reported)
{
    struct diag diag;
    struct output output;
    int ends[2];
    char received[3] = "";
    signal(SIGPIPE, SIG_DFL);
    ck_assert_int_eq(pipe(ends), 0);
    const char *path = test_format("/dev/fd/%d", ends[1]);
    ck_assert(output_write_file(path, "hi", 2, &diag));
    ck_assert_int_eq(read(ends[0], received, 2), 2);
    ck_assert_str_eq(received, "hi");
    ck_assert(output_open(&output, path, &diag));
    close(ends[0]);
    fputs("lost", output.stream);
    fflush(output.stream);
    ck_assert(!output_commit(&output, &diag));
}
END_TEST

START_TEST(links_and_modes_survive)
{
    struct diag diag;
    struct stat status;
    const char *path = test_temp_path("report");
    const char *alias = test_temp_path("alias");
    ck_assert_int_eq(symlink("report", alias), 0);
    ck_assert(path_same_file(alias, test_temp_path("./report")));
    ck_assert(!path_same_file(alias, test_temp_path("other")));
    ck_assert(output_write_file(alias, "one", 3, &diag));
    ck_assert_int_eq(chmod(path, 0600), 0);
    ck_assert(output_write_file(alias, "two", 3, &diag));
    ck_assert_str_eq(test_read_file(path, NULL), "two");
    ck_assert(stat(path, &status) == 0 && (status.st_mode & 0777) == 0600);
    ck_assert(path_same_file(alias, path));
    ck_assert(!path_same_file("/dev/null", "/dev/null"));
}
END_TEST

START_TEST(real_paths_are_those_of_the_c_library)
{
    ASSERT_STATUS(
        test_shell("mkdir -p a/b && touch a/file && ln -s a/b down && ln -s ../.. a/b/up && "
                   "ln -s $PWD/down/../file whole && ln -s loop loop && ln -s none dead"),
        0);
    ck_assert_int_eq(chdir(test_temp_dir()), 0);
    static const char *const paths[] = {
        ".",    "/",    "/../..",    "a//./b/", "down/../file", "down/up/down/up/..", "whole",
        "loop", "dead", "a/file/..", ""};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        char *ours = path_real(paths[i]);
        char *theirs = realpath(paths[i], NULL);
        ck_assert_pstr_eq(ours, theirs);
        free(ours);
        free(theirs);
    }
}
END_TEST

START_TEST(a_folder_is_made_with_its_parents_and_listed_in_order)
{
    struct diag diag;
    struct listing files;
    const char *folder = test_temp_path("x/y");
    ck_assert(!folder_list(&files, folder, 9, &diag) && files.count == 0);
    ck_assert(folder_provide(folder));
    ASSERT_STATUS(test_shell("cd x/y && touch b .c a B"), 0);
    ck_assert(!folder_provide(test_temp_path("x/y/a/z")));
    ck_assert(folder_list(&files, folder, 4, &diag));
    ck_assert_uint_eq(files.count, 4);
    ck_assert_str_eq(files.paths[0], test_temp_path("x/y/.c"));
    ck_assert_str_eq(files.paths[3], test_temp_path("x/y/b"));
    listing_finish(&files);
    ck_assert(folder_list(&files, folder, 2, &diag));
    ck_assert_uint_eq(files.count, 3);
    listing_finish(&files);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("files", reading_stops_at_the_limit, packed_files_are_unpacked_within_the_limit,
                    paths_are_taken_apart_and_joined, an_output_appears_only_when_committed,
                    a_failed_write_keeps_the_old_file,
                    pipes_are_written_in_place_and_a_closed_one_is_reported,
                    links_and_modes_survive, real_paths_are_those_of_the_c_library,
                    a_folder_is_made_with_its_parents_and_listed_in_order);
}
