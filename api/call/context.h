/* What lies behind sideport.h's context, and what a command may ask of it. */
#ifndef SIDEPORT_API_CALL_CONTEXT_H
#define SIDEPORT_API_CALL_CONTEXT_H

#include "api/call/command.h"
#include "os/threads/parallel.h"

struct sideport_context {
    struct surroundings surroundings;
    const char **trusted; /* what `surroundings` points to */
    size_t trusted_count;
    const char *rom_dir;
    unsigned jobs, columns;
    bool colour, keeps_stdout;
    struct arena settings;
    atomic_bool cancelled;
    unsigned depth;                      /* of public calls, which callbacks may nest */
    char error[4 * sizeof(struct diag)]; /* a byte may be spelt out as four */

    sideport_message_fn *hear_message;
    sideport_progress_fn *hear_progress;
    sideport_write_fn *write_report;
    void *message_user, *progress_user, *report_user;
    bool writes_json;
};

/* Public functions take NULL for a text as an empty one. */
static inline const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* Sets what sideport_error gives. Returns false. */
bool context_fail(sideport_context *context, const char *message);
/* The same for words of our own. It allocates nothing, and so needs no guard. */
bool context_refuse(sideport_context *context, const char *words);

/* context_fail with the call's `diag`, and any advice for its cause. */
bool call_fail(struct call *call);

/*
 * The way into the library, for each public function that allocates. Both forget the last failure
 * and cancel, and do the work. For the first, work that fails sets the error itself; for the
 * second, it fills in the call's `diag`.
 */
bool context_enter(sideport_context *context, bool (*work)(void *request), void *request);
bool call_enter(struct call *call, bool (*work)(void *request), void *request);

/* With an empty report. */
struct call *call_create(sideport_context *context, const struct command *command);
/* Sends that where the context now says. Nothing may have been written yet. */
void call_route_report(struct call *call);
/* Accepts NULL. A call that has lent its board lasts until the last borrower is destroyed too. */
void call_destroy(struct call *call);

/* Says that a cancel will now be tidied up after. It comes before any temporary folder or program.
 */
void call_expect_cancel(const struct call *call);
/* The same, where the command sees to a cancel itself, and may still answer. Returns the flag. */
const atomic_bool *call_heed_cancel(struct call *call);
void call_progress(const struct call *call, struct sideport_progress progress);
/* By --jobs or the context, with progress counted in `tasks`, such as "faults". */
bool call_workers(struct call *call, const char *tasks, struct workers *workers);

#endif
