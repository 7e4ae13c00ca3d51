#include "tests/support/run.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CANNOT_EXECUTE = 127,
    SIGNAL_BASE = 128
};

static int open_capture(const char *name)
{
    int fd = open(test_temp_path(name), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    ck_assert_int_ge(fd, 0);
    return fd;
}

pid_t test_start(const char *const *argv, int stdout_fd)
{
    int out = open_capture(".stdout");
    int err = open_capture(".stderr");
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(stdout_fd >= 0 ? stdout_fd : out, STDOUT_FILENO);
        dup2(err, STDERR_FILENO);
        unsetenv("SIDEPORT_ROMS");
        execvp(argv[0], (char *const *)argv);
        _exit(CANNOT_EXECUTE);
    }
    close(out);
    close(err);
    ck_assert_int_gt(child, 0);
    return child;
}

struct run test_wait(pid_t child)
{
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    struct run run = {
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNAL_BASE + WTERMSIG(status),
        .out = test_read_file(test_temp_path(".stdout"), NULL),
        .err = test_read_file(test_temp_path(".stderr"), NULL),
    };
    /* A sanitizer's exit status could be mistaken for one of the product's. */
    ck_assert_msg(!strstr(run.err, "Sanitizer") && !strstr(run.err, "runtime error:"), "%.3000s",
                  run.err);
    cJSON *json = cJSON_ParseWithOpts(run.out, NULL, true);
    run.json = json ? test_keep(json) : NULL;
    return run;
}

struct run test_run(const char *const *argv)
{
    return test_wait(test_start(argv, -1));
}

struct run test_shell(const char *line)
{
    return RUN_PROGRAM("sh", "-c", "cd \"$1\" && PATH=$2:$PATH && SOURCE=$3 && eval \"$4\"", "sh",
                       test_temp_dir(), test_build_path(""), test_source_path(""), line);
}

void test_assert_status(struct run run, int expected, const char *file, int line)
{
    ck_assert_msg(run.status == expected, "%s:%d: exit status %d, not %d\n%.1000s%.2000s", file,
                  line, run.status, expected, run.err, run.out);
}

static const cJSON *find_path(const cJSON *node, const char *path)
{
    int index = 0;
    for (const cJSON *child = node ? node->child : NULL; child; child = child->next, index++) {
        const char *key = child->string ? child->string : test_format("%d", index);
        size_t length = strlen(key);
        if (strncmp(path, key, length) != 0)
            continue;
        if (!path[length])
            return child;
        const cJSON *found = path[length] == '.' ? find_path(child, path + length + 1) : NULL;
        if (found)
            return found;
    }
    return NULL;
}

const cJSON *test_json_at(const cJSON *root, const char *path)
{
    ck_assert_msg(root, "no JSON to look for %s in", path);
    const cJSON *found = find_path(root, path);
    ck_assert_msg(found, "no %s in %.2000s", path, (char *)test_keep(cJSON_PrintUnformatted(root)));
    return found;
}

double test_json_number(const cJSON *root, const char *path)
{
    const cJSON *value = test_json_at(root, path);
    ck_assert_msg(cJSON_IsNumber(value), "%s is not a number", path);
    return cJSON_GetNumberValue(value);
}

const char *test_json_string(const cJSON *root, const char *path)
{
    const cJSON *value = test_json_at(root, path);
    ck_assert_msg(cJSON_IsString(value), "%s is not a string", path);
    return cJSON_GetStringValue(value);
}

const cJSON *test_json_finding(const cJSON *root, const char *kind)
{
    const cJSON *findings = test_json_at(root, "findings");
    const cJSON *finding = NULL;
    cJSON_ArrayForEach (finding, findings) {
        if (strcmp(test_json_string(finding, "kind"), kind) == 0)
            return finding;
    }
    return NULL;
}
