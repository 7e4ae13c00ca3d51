#define _GNU_SOURCE 1
#include "base/text/text.h"
#include "os/system/system.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define OWN_DESCRIPTORS "/proc/self/fd"

struct pipe_writer {
    int descriptor;
    const char *bytes;
    size_t left;
    int error;
    char buffer[1 << 16];
};

/* SIGPIPE goes to the thread that wrote. This one is ours, so it can take that signal to its end.
 */
static void *write_unharmed(void *context)
{
    struct pipe_writer *writer = context;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    while (writer->left > 0 && !writer->error) {
        const ssize_t count = write(writer->descriptor, writer->bytes, writer->left);
        if (count < 0) {
            writer->error = errno;
        } else {
            writer->bytes += count;
            writer->left -= (size_t)count;
        }
    }
    return NULL;
}

static ssize_t write_pipe(void *context, const char *bytes, size_t size)
{
    struct pipe_writer *writer = context;
    writer->bytes = bytes;
    writer->left = size;
    pthread_t thread;
    const int refusal = pthread_create(&thread, NULL, write_unharmed, writer);
    if (!refusal)
        pthread_join(thread, NULL);
    errno = refusal ? refusal : writer->error;
    return (ssize_t)(size - writer->left);
}

static int close_pipe(void *context)
{
    struct pipe_writer *writer = context;
    const int result = close(writer->descriptor);
    free(writer);
    return result;
}

static FILE *stream_in_place(int descriptor)
{
    if (descriptor < 0 || descriptor_facts(descriptor).kind != PATH_OTHER)
        return descriptor_stream(descriptor, "wb");
    struct pipe_writer *writer = must_alloc(1, sizeof *writer);
    writer->descriptor = descriptor;
    FILE *stream =
        fopencookie(writer, "w", (cookie_io_functions_t){.write = write_pipe, .close = close_pipe});
    if (stream)
        setvbuf(stream, writer->buffer, _IOFBF, sizeof writer->buffer);
    else
        close_pipe(writer);
    return stream;
}

/* Where the system allows, the file has no name until it is whole. */
static int open_temporary(struct output *output)
{
#ifdef O_TMPFILE
    char *folder = path_folder(output->target);
    const int descriptor =
        path_is_folder(OWN_DESCRIPTORS) ? open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666) : -1;
    free(folder);
    output->fleeting = descriptor >= 0;
    if (output->fleeting)
        return descriptor;
#endif
    return output_create_temporary(output);
}

static int link_to(const char *name, void *unnamed)
{
    return linkat(AT_FDCWD, unnamed, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
}

bool output_keep(struct output *output)
{
    char unnamed[sizeof OWN_DESCRIPTORS "/2147483647"];
    snprintf(unnamed, sizeof unnamed, OWN_DESCRIPTORS "/%d", fileno(output->stream));
    return output_name_temporary(output, link_to, unnamed) >= 0;
}

FILE *output_start(struct output *output)
{
    const struct path_facts existing = path_facts(output->path);
    if (existing.kind == PATH_ABSENT)
        return errno == ENOENT ? descriptor_stream(open_temporary(output), "wb") : NULL;
    /* Sharing the descriptor keeps the position of a shell's redirection. */
    for (int standard = STDOUT_FILENO; standard <= STDERR_FILENO; standard++) {
        if (facts_of_one_file(existing, descriptor_facts(standard)))
            return stream_in_place(fcntl(standard, F_DUPFD_CLOEXEC, 0));
    }
    if (existing.kind != PATH_FILE || text_starts_with(output->path, "/dev/fd/"))
        return stream_in_place(open(output->path, O_WRONLY | O_APPEND | O_CLOEXEC));
    struct stat status;
    if (access(output->path, W_OK) != 0 || stat(output->path, &status) != 0)
        return NULL;
    const int descriptor = open_temporary(output);
    if (descriptor >= 0)
        (void)fchmod(descriptor, status.st_mode & 0777); /* some file systems have no modes */
    return descriptor_stream(descriptor, "wb");
}
