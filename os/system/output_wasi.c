/* WASI has no unnamed files and no permissions to carry over. */
#define _GNU_SOURCE 1
#include "os/system/system.h"

#include <fcntl.h>
#include <unistd.h>

FILE *output_start(struct output *output)
{
    const enum path_kind kind = path_facts(output->path).kind;
    if (kind != PATH_ABSENT) {
        /* Opening a file that is to be replaced shows whether it may be. */
        const int descriptor = open(output->path, O_WRONLY | O_APPEND);
        if (descriptor < 0 || kind != PATH_FILE)
            return descriptor_stream(descriptor, "wb");
        close(descriptor);
    }
    return descriptor_stream(output_create_temporary(output), "wb");
}

bool output_keep(struct output *output)
{
    (void)output;
    return true;
}
