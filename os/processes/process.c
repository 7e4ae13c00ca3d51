#include "os/processes/process.h"

#include "base/core/strbuf.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "os/files/file.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    STREAMS = 2, /* standard output and error */
    CHUNK_SIZE = 1 << 14,
    WATCH_INTERVAL_MS = 50,
    MOST_OPEN_FOLDERS = 16,
};

struct child {
    const struct process_desc *desc;
    pid_t id;
    int64_t started_ms;
    struct pollfd pipes[STREAMS]; /* our ends; -1 once closed */
    struct strbuf said[STREAMS];
    sigset_t deferred; /* signals that would end us, held back while the program runs */
};

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* Otherwise Ctrl-C would leave the program's scratch folder behind, and SIGTERM the program too. */
static void defer_signals(struct child *child)
{
    sigemptyset(&child->deferred);
    for (size_t i = 0; i < ARRAY_LENGTH(ending_signals); i++) {
        struct sigaction action;
        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            sigaddset(&child->deferred, ending_signals[i]);
    }
    pthread_sigmask(SIG_BLOCK, &child->deferred, NULL);
}

static bool is_interrupted(const struct child *child)
{
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < ARRAY_LENGTH(ending_signals); i++) {
        if (sigismember(&child->deferred, ending_signals[i]) &&
            sigismember(&pending, ending_signals[i]))
            return true;
    }
    return false;
}

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static bool is_program(const char *path)
{
    return access(path, X_OK) == 0 && !path_is_folder(path);
}

bool process_on_path(const char *program)
{
    if (strchr(program, '/'))
        return is_program(program);
    const char *folders = getenv("PATH");
    if (!folders)
        folders = "/bin:/usr/bin";
    for (;;) {
        const size_t length = strcspn(folders, ":");
        char *path = must_format("%.*s%s%s", (int)length, folders, length ? "/" : "", program);
        const bool found = is_program(path);
        free(path);
        if (found || !folders[length])
            return found;
        folders += length + 1;
    }
}

static bool fail_to_start(const struct process_desc *desc, int error, struct diag *diag)
{
    const char *program = desc->argv[0];
    if (!strchr(program, '/') && !process_on_path(program))
        return diag_fail(diag, "%s is not installed; on Debian or Ubuntu: sudo apt install %s",
                         program, desc->package ? desc->package : program);
    return diag_fail(diag, "cannot start %s: %s", program, strerror(error));
}

/* With `outputs` NULL the program is detached: silent, and out of reach of our terminal. */
static bool spawn(const struct process_desc *desc, const int *outputs, pid_t *id, struct diag *diag)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS; i++) {
        if (outputs)
            posix_spawn_file_actions_adddup2(&actions, outputs[i], STDOUT_FILENO + i);
        else
            posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO + i, "/dev/null", O_WRONLY, 0);
    }
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (desc->folder)
        posix_spawn_file_actions_addchdir_np(&actions, desc->folder);

    /* Signals that we ignore, such as SIGPIPE, would otherwise stay ignored. */
    sigset_t all_signals;
    sigfillset(&all_signals);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all_signals);
    sigset_t no_signals;
    sigemptyset(&no_signals);
    posix_spawnattr_setsigmask(&attributes, &no_signals);
    posix_spawnattr_setflags(&attributes, (short)(POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                                  (outputs ? 0 : POSIX_SPAWN_SETSID)));

    /* posix_spawnp leaves its arguments alone, though its type does not say so. */
    const union {
        const char *const *given;
        char *const *taken;
    } argv = {.given = desc->argv};
    const int error = posix_spawnp(id, argv.given[0], &actions, &attributes, argv.taken, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error == 0 || fail_to_start(desc, error, diag);
}

static void close_pipe(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

static bool start(struct child *child, struct diag *diag)
{
    int outputs[STREAMS];
    bool ok = true;
    for (int i = 0; i < STREAMS; i++) {
        int ends[2] = {-1, -1};
        if (pipe2(ends, O_CLOEXEC) != 0)
            ok = fail_to_start(child->desc, errno, diag);
        child->pipes[i] = (struct pollfd){.fd = ends[0], .events = POLLIN};
        outputs[i] = ends[1];
    }
    ok = ok && spawn(child->desc, outputs, &child->id, diag);
    for (int i = 0; i < STREAMS; i++)
        close_pipe(&outputs[i]);
    return ok;
}

static bool pipes_open(const struct child *child)
{
    return child->pipes[0].fd >= 0 || child->pipes[1].fd >= 0;
}

/* Waits a moment, and takes whatever the program has said. */
static void collect(struct child *child)
{
    int patience_ms = pipes_open(child) ? WATCH_INTERVAL_MS : 1;
    struct pollfd pipes[STREAMS] = {child->pipes[0], child->pipes[1]};
    if (poll(pipes, STREAMS, patience_ms) <= 0)
        return;
    for (int i = 0; i < STREAMS; i++) {
        if (!pipes[i].revents)
            continue;
        char chunk[CHUNK_SIZE];
        const ssize_t count = read(child->pipes[i].fd, chunk, sizeof chunk);
        if (count > 0)
            strbuf_append_bytes(&child->said[i], chunk, (size_t)count);
        else if (count == 0 || errno != EINTR)
            close_pipe(&child->pipes[i].fd);
    }
}

static bool within_limits(const struct child *child, struct diag *diag)
{
    const struct process_desc *desc = child->desc;
    if (is_interrupted(child))
        return false;
    if (desc->time_limit_ms && now_ms() - child->started_ms > desc->time_limit_ms)
        return diag_fail(diag, "%s did not finish within %s, and was stopped", desc->argv[0],
                         format_duration(desc->time_limit_ms * PS_PER_MS).text);
    if (child->said[0].length + child->said[1].length > PROCESS_MAX_OUTPUT)
        return diag_fail(diag, "%s printed more than %zu MiB, and was stopped", desc->argv[0],
                         PROCESS_MAX_OUTPUT / MEBIBYTE);
    return true;
}

static bool await_exit(struct child *child, int *status, struct diag *diag)
{
    const char *program = child->desc->argv[0];
    while (within_limits(child, diag)) {
        const pid_t ended = pipes_open(child) ? 0 : waitpid(child->id, status, WNOHANG);
        if (ended < 0)
            return diag_fail(diag, "cannot wait for %s: %s", program, strerror(errno));
        if (ended > 0)
            return WIFEXITED(*status) ||
                   diag_fail(diag, "%s was ended by signal %d", program, WTERMSIG(*status));
        collect(child);
    }
    kill(child->id, SIGKILL);
    while (waitpid(child->id, status, 0) < 0 && errno == EINTR)
        continue;
    return false;
}

bool process_run(const struct process_desc *desc, struct process_result *result, struct diag *diag)
{
    struct child child = {.desc = desc, .started_ms = now_ms()};
    int status = 0;
    defer_signals(&child);
    bool ok = start(&child, diag) && await_exit(&child, &status, diag);
    if (is_interrupted(&child))
        ok = diag_fail(diag, "interrupted while %s ran", desc->argv[0]);
    else
        pthread_sigmask(SIG_UNBLOCK, &child.deferred, NULL);
    *result = (struct process_result){0};
    if (ok) {
        result->status = WEXITSTATUS(status);
        result->out_size = child.said[0].length;
        result->out = strbuf_take(&child.said[0]);
        result->err = strbuf_take(&child.said[1]);
    }
    for (int i = 0; i < STREAMS; i++) {
        close_pipe(&child.pipes[i].fd);
        strbuf_finish(&child.said[i]);
    }
    return ok;
}

void process_result_finish(struct process_result *result)
{
    free(result->out);
    free(result->err);
    *result = (struct process_result){0};
}

/* A message is one line. */
static const char *join_lines(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        if (!text_is_space(*at))
            *out++ = *at;
        else if (!text_is_space(at[1]))
            *out++ = ' ';
    }
    *out = '\0';
    return text_trim(text);
}

bool process_check(const struct process_desc *desc, struct diag *diag)
{
    struct process_result result;
    if (!process_run(desc, &result, diag))
        return false;
    const bool ok = result.status == 0;
    if (!ok) {
        const char *said = join_lines(*text_skip_spaces(result.err) ? result.err : result.out);
        diag_fail(diag, "%s failed with status %d%s%s", desc->argv[0], result.status,
                  *said ? ": " : "", said);
    }
    process_result_finish(&result);
    return ok;
}

bool process_detach(const struct process_desc *desc, struct diag *diag)
{
    pid_t id = 0;
    return spawn(desc, NULL, &id, diag);
}

/* Something must outlive us to wait for the program, and sh is the smallest thing that can. */
bool process_detach_with_folder(const struct process_desc *desc, const char *temp_folder,
                                struct diag *diag)
{
    if (!process_on_path(desc->argv[0]))
        return fail_to_start(desc, ENOENT, diag);
    const char *const keeper[] = {
        "/bin/sh", "-c", "trap : HUP INT TERM; \"$@\"; command -p rm -rf -- \"$0\"", temp_folder};
    size_t count = 0;
    while (desc->argv[count])
        count++;
    const char **argv = (const char **)must_alloc(ARRAY_LENGTH(keeper) + count + 1, sizeof *argv);
    memcpy((void *)argv, (const void *)keeper, sizeof keeper);
    memcpy((void *)(argv + ARRAY_LENGTH(keeper)), (const void *)desc->argv, count * sizeof *argv);
    bool started =
        process_detach(&(struct process_desc){.argv = argv, .folder = desc->folder}, diag);
    free((void *)argv);
    return started;
}

char *temp_folder_create(struct diag *diag)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    /* An absolute path stays right for a program that runs in another folder. */
    char *absolute = realpath(parent, NULL);
    char *folder = path_join(absolute ? absolute : parent, "sideport-XXXXXX");
    free(absolute);
    if (mkdtemp(folder))
        return folder;
    diag_fail(diag, "cannot make a temporary folder in %s: %s; set TMPDIR to a writable folder",
              parent, strerror(errno));
    free(folder);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

void temp_folder_destroy(char *folder)
{
    if (folder)
        nftw(folder, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    free(folder);
}
