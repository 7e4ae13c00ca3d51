#include "os/files/output.h"

#include "base/core/memory.h"
#include "base/text/text.h"
#include "os/files/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd"

enum {
    MOST_LINKS = 40,
    MOST_TEMPORARY_NAMES = 10000,
};

static bool same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Unlike realpath, this also follows a link whose target is yet to be written. */
static char *follow_links(const char *path)
{
    char *current = must_strdup(path);
    for (int i = 0; i < MOST_LINKS; i++) {
        char destination[PATH_MAX];
        const ssize_t length = readlink(current, destination, sizeof destination - 1);
        if (length < 0)
            break;
        destination[length] = '\0';
        char *folder = path_folder(current);
        free(current);
        current = path_join(folder, destination);
        free(folder);
    }
    return current;
}

/* The descriptor, if the file is our own standard output or error, and otherwise -1. */
static int standard_stream(const struct stat *file)
{
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        struct stat status;
        if (fstat(descriptor, &status) == 0 && same_inode(&status, file))
            return descriptor;
    }
    return -1;
}

static int create_file(const char *name, const char *unnamed)
{
    return unnamed ? linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW)
                   : open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

/* Makes a file beside the target: a new one, or a link to `unnamed`. Negative on failure. */
static int name_temporary(struct output *output, const char *unnamed)
{
    char *folder = path_folder(output->target);
    int result = -1;
    int error = EEXIST;
    for (int i = 0; i < MOST_TEMPORARY_NAMES && error == EEXIST; i++) {
        char *name = must_format("%s/.sideport-%ld-%d.tmp", folder, (long)getpid(), i);
        result = create_file(name, unnamed);
        error = result < 0 ? errno : 0;
        if (result < 0)
            free(name);
        else
            output->temporary = name;
    }
    free(folder);
    errno = error;
    return result;
}

/* Where the system allows, the file has no name until it is whole, so no crash can leave it. */
static int open_temporary(struct output *output)
{
#ifdef O_TMPFILE
    char *folder = path_folder(output->target);
    const int descriptor =
        path_is_folder(OWN_DESCRIPTORS) ? open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666) : -1;
    free(folder);
    output->unnamed = descriptor >= 0;
    if (output->unnamed)
        return descriptor;
#endif
    return name_temporary(output, NULL);
}

static bool name_if_unnamed(struct output *output)
{
    char unnamed[sizeof OWN_DESCRIPTORS "/2147483647"];
    snprintf(unnamed, sizeof unnamed, OWN_DESCRIPTORS "/%d", fileno(output->stream));
    return !output->unnamed || name_temporary(output, unnamed) >= 0;
}

/* A descriptor, or -1 and errno. */
static int open_target(struct output *output)
{
    struct stat existing;
    if (stat(output->path, &existing) != 0)
        return errno == ENOENT ? open_temporary(output) : -1;
    /* Sharing the descriptor keeps the position of a shell's redirection. */
    const int standard = standard_stream(&existing);
    if (standard >= 0)
        return fcntl(standard, F_DUPFD_CLOEXEC, 0);
    if (!S_ISREG(existing.st_mode) || text_starts_with(output->path, "/dev/fd/"))
        return open(output->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (access(output->path, W_OK) != 0)
        return -1;
    const int descriptor = open_temporary(output);
    if (descriptor >= 0)
        (void)fchmod(descriptor, existing.st_mode & 0777); /* some file systems have no modes */
    return descriptor;
}

static bool fail_and_abandon(struct output *output, const char *cause, struct diag *diag)
{
    diag_fail(diag, "%s: cannot write it: %s", output->path, cause);
    output_abandon(output);
    return false;
}

bool output_open(struct output *output, const char *path, struct diag *diag)
{
    *output = (struct output){0};
    if (!*path)
        return diag_fail(diag, "the name of the output file is empty");
    output->path = must_strdup(path);
    output->target = follow_links(path);
    if (path_is_folder(path))
        return fail_and_abandon(output, "this is a folder; name a file in it", diag);
    const int descriptor = open_target(output);
    if (descriptor < 0)
        return fail_and_abandon(
            output, errno == ENOENT ? "its folder does not exist" : strerror(errno), diag);
    output->stream = fdopen(descriptor, "wb");
    if (output->stream)
        return true;
    fail_and_abandon(output, strerror(errno), diag);
    close(descriptor);
    return false;
}

bool output_commit(struct output *output, struct diag *diag)
{
    const bool failed_earlier = ferror(output->stream);
    if (fflush(output->stream) != 0 || !name_if_unnamed(output))
        return fail_and_abandon(output, strerror(errno), diag);
    const bool closed = fclose(output->stream) == 0;
    output->stream = NULL;
    if (!closed)
        return fail_and_abandon(output, strerror(errno), diag);
    if (failed_earlier)
        return fail_and_abandon(output, "the disk is full, or the reader has gone", diag);
    if (output->temporary && rename(output->temporary, output->target) != 0)
        return fail_and_abandon(output, strerror(errno), diag);
    free(output->temporary);
    output->temporary = NULL;
    output_abandon(output);
    return true;
}

void output_abandon(struct output *output)
{
    if (output->stream)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    free(output->path);
    *output = (struct output){0};
}

bool output_write_file(const char *path, const void *bytes, size_t size, struct diag *diag)
{
    struct output output;
    if (!output_open(&output, path, diag))
        return false;
    if (size > 0 && fwrite(bytes, 1, size, output.stream) != size)
        return fail_and_abandon(&output, strerror(errno), diag);
    return output_commit(&output, diag);
}

static bool stat_folder_of(const char *path, struct stat *status)
{
    char *folder = path_folder(path);
    const bool found = stat(folder, status) == 0;
    free(folder);
    return found;
}

bool path_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return S_ISREG(first.st_mode) && same_inode(&first, &second);
    char *a_target = follow_links(a);
    char *b_target = follow_links(b);
    const bool same = strcmp(path_name(a_target), path_name(b_target)) == 0 &&
                      stat_folder_of(a_target, &first) && stat_folder_of(b_target, &second) &&
                      same_inode(&first, &second);
    free(a_target);
    free(b_target);
    return same;
}
