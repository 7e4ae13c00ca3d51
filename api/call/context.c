#include "api/call/call.h"

#include "sim/verilator/verilator.h"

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
    if (context->depth++ == 0)
        context->cancelled = false;
    bool had_memory = guarded_call(do_work, &entry);
    context->depth--;
    return had_memory ? entry.succeeded : context_refuse(context, "out of memory");
}

bool context_enter(sideport_context *context, bool (*work)(void *request), void *request)
{
    return context && enter(context, (struct entry){NULL, work, request, false});
}

bool call_enter(struct call *call, bool (*work)(void *request), void *request)
{
    return enter(call->context, (struct entry){call, work, request, false});
}

static void pass_message(void *data, const char *text)
{
    const sideport_context *context = data;
    if (context->hear_message)
        context->hear_message(context->message_user, text);
}

/* After a cancel that the command does not heed, text would tell of half the work as of all. */
static bool hand_out(void *data, const char *bytes, size_t size)
{
    const struct call *call = data;
    const sideport_context *context = call->context;
    bool is_cut_short = context->cancelled && !call->heeds_cancel && !context->writes_json;
    return !is_cut_short && context->write_report &&
           context->write_report(context->report_user, bytes, size);
}

void call_route_report(struct call *call)
{
    const sideport_context *context = call->context;
    struct report *report = call->report;
    report->colour = context->colour;
    report->columns = context->columns;
    report->text_outlet = report->json_outlet =
        (struct report_outlet){.wanted = !context->write_report};
    if (context->write_report)
        *(context->writes_json ? &report->json_outlet : &report->text_outlet) =
            (struct report_outlet){true, hand_out, call, {0}};
}

struct call *call_create(sideport_context *context, const struct command *command)
{
    struct call *call = must_alloc(1, sizeof *call);
    call->context = context;
    call->surroundings = &context->surroundings;
    call->command = command;
    call->report = arena_alloc(&call->arena, 1, sizeof *call->report);
    *call->report =
        (struct report){.json = cJSON_CreateObject(), .hear = pass_message, .hear_user = context};
    call_route_report(call);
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
