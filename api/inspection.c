/* sideport.h: where a session stands. */
#include "api/questions.h"
#include "api/sessions.h"

#include <inttypes.h>
#include <string.h>

enum {
    USUAL_BEFORE = 8,
    USUAL_LINES = 32,
    MOST_LINES = 1000,
};

static const struct option_group inspection_options = {
    "Inspection",
    OPTIONS({.name = "code", .value = "ADDRESS"}, {.name = "before", .value = "N"},
            {.name = "lines", .value = "N"}, {.name = "findings"}),
};

static const struct command inspection = {
    .name = "an inspection",
    .options = OPTION_GROUPS(&inspection_options, &peek_options),
};

static bool show_code(struct call *call, struct run *run)
{
    const char *where = option_value(call, "code");
    if (!where)
        return true;
    struct computer *computer = run->session.computer;
    uint16_t pc = computer_registers(computer)->pc;
    struct code_view view = {computer, &run->software.labels, .address = pc, .pc = pc};
    if (!text_equal_nocase(where, "PC") &&
        !labels_parse_address(view.labels, where, &view.address, &call->diag))
        return diag_prefix(&call->diag, "--code");
    int64_t lines = USUAL_LINES;
    if (!option_integer(call, "lines", 1, MOST_LINES, &lines))
        return false;
    int64_t before = lines > USUAL_BEFORE ? USUAL_BEFORE : 0;
    if (!option_integer(call, "before", 0, lines - 1, &before))
        return false;
    view.before = (size_t)before;
    view.lines = (size_t)lines;
    report_code(call->report, &view);
    return true;
}

static bool show_memory(struct call *call, const struct run *run)
{
    struct peeks peeks = {0};
    bool ok = peeks_from_options(&peeks, call, &run->software.labels);
    if (ok)
        report_memory(call->report, run->session.computer, &peeks);
    free(peeks.items);
    return ok;
}

static void show_findings(struct call *call, const struct run *run)
{
    if (!option_given(call, "findings"))
        return;
    struct findings_view view = {
        .netlist = run->session.card->netlist,
        .log = sim_findings(computer_sim(run->session.computer)),
        .hosted = true,
    };
    call->card_failed = report_findings(call->report, &view);
}

static size_t count_inputs(const struct journal *journal)
{
    size_t count = 0;
    for (size_t i = 0; i < journal->count; i++)
        count += journal->inputs[i].was_taken;
    return count;
}

static bool describe(struct call *call, const sideport_session *session)
{
    struct run *run = session->run;
    struct computer *computer = run->session.computer;
    computer_keep_up(computer);
    report_stop(call->report, computer, session->stop);
    if (session->stop == STOP_PC || session->stop == STOP_TRIGGER)
        report_hit(call->report, &run->debugger, &run->software.labels);
    else
        cJSON_AddNullToObject(call->report->json, "breakpoint");
    report_processor(call->report, computer, &run->software.labels);
    result_add_count(call->report->json, "inputs", count_inputs(&session->journal));
    if (!show_code(call, run) || !show_memory(call, run))
        return false;
    show_findings(call, run);
    return true;
}

static void add_option(struct call *call, const char *name, const char *value)
{
    *ARRAY_PUSH(call->options, call->option_count) = (struct given_option){
        command_find_option(&run_command, name), value ? arena_strdup(&call->arena, value) : NULL};
}

/* For the form "command", the call becomes that of a run which ends here. */
static void pose_as_run(struct call *call, const sideport_session *session)
{
    const struct call *own = session->call;
    call->command = &run_command;
    call->option_count = 0;
    for (size_t i = 0; i < own->operand_count; i++)
        call_add_operands(call, SIDEPORT_LIST(own->operands[i]));
    for (size_t i = 0; i < own->option_count; i++) {
        const char *name = own->options[i].desc->name;
        if (strcmp(name, "for") != 0 && !text_starts_with(name, "until"))
            add_option(call, name, own->options[i].value);
    }
    const struct hit *hit = &session->run->debugger.hit;
    ps_t now = computer_time(session->run->session.computer);
    bool is_first_hit =
        (session->stop == STOP_PC || session->stop == STOP_TRIGGER) && hit->is_first;
    if (is_first_hit && hit->kind == HIT_PC)
        add_option(call, "until-pc", strchr(hit->trigger, '=') + 1);
    else if (is_first_hit)
        add_option(call, "until", hit->trigger);
    if (!is_first_hit || now >= USUAL_RUN)
        add_option(call, "for", arena_format(&call->arena, "%" PRId64 "ns", now / PS_PER_NS));
}

struct request {
    const sideport_session *session;
    const char *const *options;
    sideport_result *result;
};

static bool inspect(void *data)
{
    struct request *request = data;
    struct call *call = call_create(request->session->call->context, &inspection);
    bool answered = call_add_options(call, request->options) && describe(call, request->session);
    if (!answered)
        report_discard(call->report);
    pose_as_run(call, request->session);
    request->result = result_create(call, answered);
    return true;
}

sideport_result *sideport_session_inspect(sideport_session *session, const char *const *options)
{
    struct request request = {session, .options = options};
    return session && context_enter(session->call->context, inspect, &request) ? request.result
                                                                               : NULL;
}
