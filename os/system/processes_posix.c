#define _GNU_SOURCE 1
#include "os/system/system.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    GRACE_MS = 500 /* for a compiler to remove its own temporary files */
};

struct child {
    const char *name;
    pid_t id;                           /* 0 unless it is yet to be waited for */
    bool leads_group;                   /* so that what it starts can be ended with it */
    struct pollfd pipes[CHILD_STREAMS]; /* our ends; -1 once closed */
};

char *program_file(const char *path)
{
    return access(path, X_OK) == 0 && !path_is_folder(path) ? must_strdup(path) : NULL;
}

bool program_fail_missing(const struct process_desc *desc, struct diag *diag)
{
    return diag_fail(diag, "%s is not installed; on Debian or Ubuntu: sudo apt install %s",
                     desc->argv[0], desc->package ? desc->package : desc->argv[0]);
}

/* With `outputs` NULL the program is silent. Gives 0 on failure. */
static pid_t spawn(const char *file, const struct process_desc *desc, const int *outputs, int flags)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < CHILD_STREAMS; i++) {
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
    posix_spawnattr_setflags(&attributes,
                             (short)(POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | flags));

    /* posix_spawn leaves its arguments alone, though its type does not say so. */
    const union {
        const char *const *given;
        char *const *taken;
    } argv = {.given = desc->argv};
    pid_t id = 0;
    const int error = posix_spawn(&id, file, &actions, &attributes, argv.taken, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    errno = error;
    return error ? 0 : id;
}

static void close_pipe(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

struct child *child_start(const char *file, const struct process_desc *desc)
{
    struct child *child = must_alloc(1, sizeof *child);
    child->name = desc->argv[0];
    /* A group of its own is deaf to Ctrl-C, so it is only for those who can cancel. */
    child->leads_group = desc->surroundings->cancelled != NULL;
    int outputs[CHILD_STREAMS];
    bool piped = true;
    for (int i = 0; i < CHILD_STREAMS; i++) {
        int ends[2] = {-1, -1};
        piped = piped && pipe2(ends, O_CLOEXEC) == 0;
        child->pipes[i] = (struct pollfd){.fd = ends[0], .events = POLLIN};
        outputs[i] = ends[1];
    }
    if (piped)
        child->id = spawn(file, desc, outputs, child->leads_group ? POSIX_SPAWN_SETPGROUP : 0);
    for (int i = 0; i < CHILD_STREAMS; i++)
        close_pipe(&outputs[i]);
    if (child->id)
        return child;
    child_destroy(child);
    return NULL;
}

static bool pipes_open(const struct child *child)
{
    return child->pipes[0].fd >= 0 || child->pipes[1].fd >= 0;
}

/* With `said` NULL, what the program says is dropped. */
static void collect(struct child *child, struct strbuf *said, int patience_ms)
{
    if (poll(child->pipes, CHILD_STREAMS, patience_ms) <= 0)
        return;
    for (int i = 0; i < CHILD_STREAMS; i++) {
        if (!child->pipes[i].revents)
            continue;
        char chunk[CHILD_CHUNK_BYTES];
        const ssize_t count = read(child->pipes[i].fd, chunk, sizeof chunk);
        if (count > 0 && said)
            strbuf_append_bytes(&said[i], chunk, (size_t)count);
        else if (count == 0 || (count < 0 && errno != EINTR))
            close_pipe(&child->pipes[i].fd);
    }
}

enum child_state child_watch(struct child *child, struct strbuf said[CHILD_STREAMS], int *status,
                             struct diag *diag)
{
    int how = 0;
    const pid_t ended = pipes_open(child) ? 0 : waitpid(child->id, &how, WNOHANG);
    if (ended == 0) {
        collect(child, said, pipes_open(child) ? CHILD_WATCH_MS : 1);
        return CHILD_RUNNING;
    }
    child->id = 0;
    *status = WEXITSTATUS(how);
    if (ended < 0)
        diag_fail(diag, "cannot wait for %s: %s", child->name, strerror(errno));
    else if (!WIFEXITED(how))
        diag_fail(diag, "%s was ended by signal %d", child->name, WTERMSIG(how));
    return ended > 0 && WIFEXITED(how) ? CHILD_EXITED : CHILD_LOST;
}

void child_destroy(struct child *child)
{
    if (child->id) {
        const pid_t all = child->leads_group ? -child->id : child->id;
        kill(all, SIGTERM);
        for (int i = 0; i < GRACE_MS && pipes_open(child); i++)
            collect(child, NULL, 1);
        kill(all, SIGKILL);
        while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    for (int i = 0; i < CHILD_STREAMS; i++)
        close_pipe(&child->pipes[i].fd);
    free(child);
}

/* To remove the folder something must outlive us, and sh is the smallest thing that can. */
bool child_detach(const char *file, const struct process_desc *desc, const char *temp_folder)
{
    if (!temp_folder)
        return spawn(file, desc, NULL, POSIX_SPAWN_SETSID);
    const char *const keeper[] = {"/bin/sh", "-c",
                                  "trap : HUP INT TERM; \"$@\"; command -p rm -rf -- \"$0\"",
                                  temp_folder, file};
    size_t count = 0; /* of the arguments after the name, and their NULL */
    while (desc->argv[count])
        count++;
    const char **argv = (const char **)must_alloc(ARRAY_LENGTH(keeper) + count, sizeof *argv);
    memcpy((void *)argv, (const void *)keeper, sizeof keeper);
    memcpy((void *)(argv + ARRAY_LENGTH(keeper)), (const void *)(desc->argv + 1),
           count * sizeof *argv);
    const bool started =
        child_detach(keeper[0], &(struct process_desc){.argv = argv, .folder = desc->folder}, NULL);
    free((void *)argv);
    return started;
}
