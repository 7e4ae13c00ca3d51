/* Runs the sideport binary, or another program, as a user would, and captures what it prints.
 *
 *     struct run run = SIDEPORT("ports", "pcb42730", "--json");
 *     ASSERT_STATUS(run, 0);
 *     ck_assert_int_eq(test_json_number(run.json, "write.0"), 0x1E);
 *
 * Nothing in a result needs freeing. SIDEPORT_ROMS is hidden from the child, so that a test
 * behaves alike with and without ROMs: one that wants them passes --rom-dir. */
#ifndef TESTS_SUPPORT_RUN_H
#define TESTS_SUPPORT_RUN_H

#include "tests/support/support.h"

#include <cJSON.h>
#include <sys/types.h>

struct run {
    int status; /* the exit status, or 128 plus the signal that ended it */
    const char *out;
    const char *err;
    const cJSON *json; /* NULL unless `out` is exactly one JSON value */
};

#define SIDEPORT(...) RUN_PROGRAM(test_build_path("sideport"), __VA_ARGS__)
#define RUN_PROGRAM(...) test_run((const char *const[]){__VA_ARGS__, NULL})

/* `argv` ends with NULL; argv[0] is looked for on the PATH. */
struct run test_run(const char *const *argv);

/* Runs a line of sh in the test's folder. `sideport` is on the PATH, $SOURCE is the project root.
 */
struct run test_shell(const char *line);

/* The two halves of test_run, for a test that signals the child or gives it a standard output of
 * its own (`stdout_fd`; -1 to capture it). One child at a time. */
pid_t test_start(const char *const *argv, int stdout_fd);
struct run test_wait(pid_t child);

#define ASSERT_STATUS(run, expected) test_assert_status(run, expected, __FILE__, __LINE__)
void test_assert_status(struct run run, int expected, const char *file, int line);

/* The value at a path of keys and indices such as "findings.0.kind", which must exist and be of
 * the type asked for. Keys may contain dots: "probes.U4.9.changes". */
const cJSON *test_json_at(const cJSON *root, const char *path);
double test_json_number(const cJSON *root, const char *path);
const char *test_json_string(const cJSON *root, const char *path);

/* The first entry of root's "findings" with this kind, or NULL. */
const cJSON *test_json_finding(const cJSON *root, const char *kind);

#endif
