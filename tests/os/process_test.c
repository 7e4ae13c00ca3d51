#include "os/files/files.h"
#include "os/processes/processes.h"
#include "tests/support/support.h"
#include "tests/support/surroundings.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *why_failed(struct process_desc desc)
{
    struct diag diag;
    desc.surroundings = test_surroundings();
    ck_assert(!process_check(&desc, &diag));
    return test_format("%s", diag.message);
}

START_TEST(both_streams_are_captured_and_arguments_stay_whole)
{
    struct diag diag;
    struct process_result result;
    const struct process_desc desc = {
        .surroundings = test_surroundings(),
        .argv = ARGV("sh", "-c", "head -c 200000 /dev/zero; echo \"$0\" >&2; exit 3", "a; $b")};
    ck_assert(process_run(&desc, &result, &diag));
    ck_assert_int_eq(result.status, 3);
    ck_assert_uint_eq(result.out_size, 200000);
    ck_assert_str_eq(result.err, "a; $b\n");
    process_result_finish(&result);
}
END_TEST

START_TEST(failures_are_explained)
{
    struct diag diag;
    struct process_desc shell = {.surroundings = test_surroundings(), .argv = ARGV("sh")};
    ck_assert(process_available(&shell, &diag));
    shell.surroundings = &(struct surroundings){0}; /* our own PATH does not count */
    ck_assert(!process_available(&shell, &diag));
    ASSERT_CONTAINS(
        why_failed((struct process_desc){.argv = ARGV("sideport-absent"), .package = "gtkwave"}),
        "apt install gtkwave");
    ASSERT_CONTAINS(
        why_failed((struct process_desc){.argv = ARGV("sh", "-c", "echo why >&2; exit 1")}),
        "sh failed with status 1: why");
    ASSERT_CONTAINS(why_failed((struct process_desc){.argv = ARGV("sh", "-c", "kill $$")}),
                    "ended by signal 15");
    ASSERT_CONTAINS(
        why_failed((struct process_desc){.argv = ARGV("sleep", "600"), .time_limit_ms = 20}),
        "did not finish within 20 ms");
}
END_TEST

static void *cancel_when_started(void *cancelled)
{
    char byte = 0;
    const int pipe = open(test_temp_path("pipe"), O_RDONLY | O_CLOEXEC);
    ck_assert_int_eq(read(pipe, &byte, 1), 1);
    *(atomic_bool *)cancelled = true;
    ck_assert_int_eq(read(pipe, &byte, 1), 0); /* once all who hold its other end have gone */
    close(pipe);
    return NULL;
}

START_TEST(a_cancel_stops_the_program_and_those_that_it_started)
{
    struct diag diag;
    atomic_bool cancelled = false;
    struct surroundings *surroundings = test_surroundings();
    surroundings->cancelled = &cancelled;
    const struct process_desc desc = {
        .surroundings = surroundings,
        .argv = ARGV("sh", "-c", "trap '' TERM; exec >pipe; sleep 3000 & echo; wait"),
        .folder = test_temp_dir()};
    ck_assert_int_eq(mkfifo(test_temp_path("pipe"), 0600), 0);
    pthread_t user;
    ck_assert_int_eq(pthread_create(&user, NULL, cancel_when_started, &cancelled), 0);
    ck_assert(!process_check(&desc, &diag));
    pthread_join(user, NULL);
    ASSERT_CONTAINS(diag.message, "interrupted while sh ran");
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    ck_assert(!sigismember(&blocked, SIGTERM));
}
END_TEST

START_TEST(a_detached_program_runs_in_its_own_session)
{
    struct diag diag;
    const struct process_desc desc = {.surroundings = test_surroundings(),
                                      .argv = ARGV("touch", "seen"),
                                      .folder = test_temp_dir()};
    ck_assert(process_detach(&desc, NULL, &diag));
    siginfo_t ended;
    ck_assert_int_eq(waitid(P_ALL, 0, &ended, WEXITED | WNOWAIT), 0);
    ck_assert_int_eq(getsid(ended.si_pid), ended.si_pid);
    ck_assert(path_exists(test_temp_path("seen")));
}
END_TEST

START_TEST(a_temporary_folder_goes_with_its_contents_but_not_what_they_link_to)
{
    struct diag diag;
    const char *kept = test_write_file("kept", "");
    char *folder = temp_folder_create(test_surroundings(), &diag);
    const char *path = test_format("%s", folder);
    ck_assert(process_check(&(struct process_desc){.surroundings = test_surroundings(),
                                                   .argv = ARGV("mkdir", "-p", "a/b"),
                                                   .folder = folder},
                            &diag));
    ck_assert_int_eq(symlink(test_temp_dir(), test_format("%s/a/b/link", folder)), 0);
    temp_folder_destroy(folder);
    ck_assert(!path_exists(path));
    ck_assert(path_exists(kept));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("process", both_streams_are_captured_and_arguments_stay_whole,
                    failures_are_explained, a_cancel_stops_the_program_and_those_that_it_started,
                    a_detached_program_runs_in_its_own_session,
                    a_temporary_folder_goes_with_its_contents_but_not_what_they_link_to);
}
