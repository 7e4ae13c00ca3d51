#include "api/call/context.h"

#include "api/call/card.h"
#include "api/call/options.h"
#include "base/text/escape.h"
#include "os/threads/guard.h"
#include "sim/verilator/engine.h"
#include "verify/plan/plan.h"

#include <stdio.h>

bool context_refuse(sideport_context *context, const char *words)
{
    snprintf(context->error, sizeof context->error, "%s", words);
    return false;
}

bool context_fail(sideport_context *context, const char *message)
{
    struct strbuf safe = {0};
    escape_terminal(&safe, message);
    context_refuse(context, strbuf_text(&safe));
    strbuf_finish(&safe);
    return false;
}

bool call_fail(struct call *call)
{
    report_add_advice(&call->diag);
    return context_fail(call->context, call->diag.message);
}

struct entry {
    struct call *call; /* whose `diag` says why the work failed; NULL if the work sets the error */
    bool (*work)(void *request);
    void *request;
    bool succeeded;
};

static void do_work(void *data)
{
    struct entry *entry = data;
    entry->succeeded = entry->work(entry->request) || (entry->call && call_fail(entry->call));
}

static bool enter(sideport_context *context, struct entry entry)
{
    context->error[0] = '\0';
    context->cancelled = false;
    return guarded_call(do_work, &entry) ? entry.succeeded
                                         : context_refuse(context, "out of memory");
}

bool context_enter(sideport_context *context, bool (*work)(void *request), void *request)
{
    return enter(context, (struct entry){NULL, work, request, false});
}

bool call_enter(struct call *call, bool (*work)(void *request), void *request)
{
    return enter(call->context, (struct entry){call, work, request, false});
}

struct call *call_create(sideport_context *context, const struct command *command)
{
    struct call *call = must_alloc(1, sizeof *call);
    struct report *report = arena_alloc(&call->arena, 1, sizeof *report);
    struct report_outlet kept = {.wanted = !context->write_report};
    *report = (struct report){
        .json = cJSON_CreateObject(),
        .text_outlet = kept,
        .json_outlet = kept,
        .colour = context->colour,
        .columns = context->columns,
        .hear = context->hear_message,
        .hear_user = context->message_user,
    };
    if (context->write_report)
        *(context->writes_json ? &report->json_outlet : &report->text_outlet) =
            (struct report_outlet){true, context->write_report, context->report_user, {0}};
    call->context = context;
    call->surroundings = &context->surroundings;
    call->command = command;
    call->report = report;
    return call;
}

void call_destroy(struct call *call)
{
    if (!call)
        return;
    if (call->borrowers > 0) {
        call->borrowers--;
        return;
    }
    if (call->answer.destroy)
        call->answer.destroy(call->answer.data);
    plan_destroy(call->plan);
    card_close(call);
    engine_destroy(call->engine);
    call_destroy(call->lender);
    report_finish(call->report);
    free(call->paths);
    free(call->options);
    free((void *)call->operands);
    arena_finish(&call->arena);
    free(call);
}

void call_progress(const struct call *call, struct sideport_progress progress)
{
    if (call->context->hear_progress)
        call->context->hear_progress(call->context->progress_user, &progress);
}

void call_expect_cancel(const struct call *call)
{
    if (!call->heeds_cancel)
        call_progress(call, (struct sideport_progress){.stage = SIDEPORT_PREPARING});
}

const atomic_bool *call_heed_cancel(struct call *call)
{
    call_expect_cancel(call);
    call->heeds_cancel = true;
    return call->surroundings->cancelled;
}

static void count_tasks(void *context, size_t done, size_t count)
{
    const struct call *call = context;
    enum sideport_stage stage = done == count ? SIDEPORT_FINISHED
                                : done == 0   ? SIDEPORT_STARTED
                                              : SIDEPORT_WORKING;
    call_progress(call,
                  (struct sideport_progress){stage, call->tasks, (double)done, (double)count});
}

bool call_workers(struct call *call, const char *tasks, struct workers *workers)
{
    int64_t jobs = call->context->jobs;
    if (!option_integer(call, "jobs", 1, PARALLEL_MAX_JOBS, &jobs))
        return false;
    call->tasks = tasks;
    *workers = (struct workers){
        .jobs = (unsigned)jobs,
        .progress = count_tasks,
        .progress_context = call,
        .interrupted = call->surroundings->cancelled,
    };
    return true;
}
