/* The workbench calls sideport.h's functions itself. C is needed only for a callback, to have an
 * address, and to share the program's reading of its arguments. */
#include "cli/arguments.h"
#include "sideport.h"

#include <stdlib.h>

__attribute__((import_module("page"), import_name("progress"))) void
page_progress(const char *tasks, double done, double total);

__attribute__((export_name("hear_progress"))) void hear_progress(sideport_context *context);

static void pass_on(void *user, const struct sideport_progress *progress)
{
    (void)user;
    if (progress->stage != SIDEPORT_PREPARING)
        page_progress(progress->tasks, progress->done, progress->total);
}

void hear_progress(sideport_context *context)
{
    sideport_on_progress(context, pass_on, NULL);
}

/* A typed line is read by the program's own code. These give and take back a `struct arguments`. */
__attribute__((export_name("read_words"))) struct arguments *read_words(char *const *words);
__attribute__((export_name("forget_words"))) void forget_words(struct arguments *arguments);

struct arguments *read_words(char *const *words)
{
    struct arguments *arguments = malloc(sizeof *arguments);
    if (!arguments || arguments_read(arguments, words))
        return arguments;
    forget_words(arguments);
    return NULL;
}

void forget_words(struct arguments *arguments)
{
    arguments_finish(arguments);
    free(arguments);
}
