/* The workbench calls sideport.h's functions itself. Only a callback needs C, to have an address.
 */
#include "sideport.h"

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
