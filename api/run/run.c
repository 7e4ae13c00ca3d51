#include "api/run/run.h"

#include "api/call/context.h"
#include "api/call/options.h"
#include "api/call/paths.h"
#include "report/core/print.h"
#include "sim/analog/analog.h"

/* How often a run sees to its waveforms and its progress line. */
#define SLICE (10 * PS_PER_MS)

enum {
    TRACE_CHOICE_AUTO,
    TRACE_CHOICE_ALL,
    TRACE_CHOICE_PROBES
};
enum {
    CLOCKS_BEFORE_USE = 12,
    CLOCKS_SHOWN = 32
};

static enum trace_extent choose_extent(struct session *session, const struct call *call)
{
    unsigned choice = option_choice(call, "trace");
    if (choice == TRACE_CHOICE_PROBES && session->probes.count == 0)
        probes_from_board(&session->probes, session->card->netlist);
    bool all =
        choice == TRACE_CHOICE_AUTO ? session->probes.count == 0 : choice == TRACE_CHOICE_ALL;
    return all ? TRACE_EVERYTHING : TRACE_PROBES;
}

/* Probes are shown from end to end; the whole bus around the card's first I/O cycle, if any. */
static struct diagram_options choose_view(const struct session *session)
{
    ps_t end = computer_time(session->computer);
    if (session->extent == TRACE_PROBES)
        return (struct diagram_options){.to = end};
    const struct recording *recording = session->waveform.recording;
    ps_t clock = session->card->host->clock_period;
    ps_t limit = recording ? ps_min(end, recording_full_at(recording)) : end;
    ps_t origin = session->first_use < limit ? session->first_use : 0;
    ps_t from = ps_max(0, origin - CLOCKS_BEFORE_USE * clock);
    return (struct diagram_options){
        .from = from, .to = ps_min(limit, from + CLOCKS_SHOWN * clock), .origin = origin};
}

/* Without windows, tracing ends once only a diagram is left to feed and that has all it needs. */
static void end_spent_diagram(struct session *session)
{
    struct waveform *waveform = &session->waveform;
    bool full = waveform->recording && recording_full_at(waveform->recording) != PS_NEVER;
    ps_t since_use = computer_time(session->computer) - session->first_use;
    if (full || (session->extent == TRACE_EVERYTHING && since_use > SLICE))
        waveform_end_diagram(waveform);
}

/* Returns whether there was anything to say. */
static bool explain_slowness(const struct run *run, struct call *call)
{
    char *why = analog_explain_slowness(computer_sim(run->session.computer));
    bool has_reason = why != NULL;
    if (has_reason)
        print_message(call->report, "%s", why);
    free(why);
    return has_reason;
}

static void tell_progress(const struct run *run, const struct call *call, enum sideport_stage stage,
                          ps_t end)
{
    call_progress(call, (struct sideport_progress){
                            .stage = stage,
                            .done = (double)computer_time(run->session.computer) / (double)PS_PER_S,
                            .total = end == PS_NEVER ? 0 : (double)end / (double)PS_PER_S,
                        });
}

enum stop run_until(struct run *run, struct call *call, ps_t until)
{
    ps_t end = ps_min(until, run->until);
    struct session *session = &run->session;
    struct computer *computer = session->computer;
    tell_progress(run, call, SIDEPORT_STARTED, end);
    enum stop stop = STOP_TIME;
    while (stop == STOP_TIME && computer_time(computer) < end && !computer_stalled(computer)) {
        if (!session->follower)
            end_spent_diagram(session);
        ps_t next = ps_min(end, computer_time(computer) + SLICE);
        stop = waveform_stopped(&session->waveform)
                   ? STOP_INTERRUPTED
                   : triggers_run(&run->windows.triggers, next, run->until_text);
        windows_follow(&run->windows, session, false);
        run->slowness_explained = run->slowness_explained || explain_slowness(run, call);
        tell_progress(run, call, SIDEPORT_WORKING, end);
    }
    tell_progress(run, call, SIDEPORT_FINISHED, end);
    return stop;
}

static bool choose_end(struct run *run, struct call *call, ps_t usual_end)
{
    const struct program *program = run->session.program;
    run->until = program && program->kind == PROGRAM_CPM ? PS_NEVER : usual_end;
    run->until_text = option_value(call, "until-text");
    if (run->until_text && !script_check_text(run->until_text, &call->diag))
        return diag_prefix(&call->diag, "--until-text");
    return option_duration(call, "for", &run->until);
}

static bool read_causes(struct run *run, struct call *call)
{
    for (const char **name = option_list(call, "why"); *name; name++) {
        if (!causes_add(&run->causes, *name, run->session.card->netlist, &call->diag))
            return diag_prefix(&call->diag, "--why");
    }
    return true;
}

bool run_open(struct run *run, struct call *call, ps_t usual_end)
{
    struct session *session = &run->session;
    const struct labels *labels = &run->software.labels;
    if (!session_open(session, call) || !software_load(&run->software, session, call) ||
        !choose_end(run, call, usual_end) || !read_causes(run, call) ||
        !windows_from_options(&run->windows, call, labels))
        return false;
    struct session_setup setup = {
        .extent = choose_extent(session, call),
        .windowed = run->windows.wanted && waveform_wanted(call),
        .until = run->until,
        .until_text = run->until_text,
    };
    if (!session_create(session, call, &setup) || !results_open(&run->results, session, call) ||
        !io_log_open(&run->io_log, call, session->computer, labels))
        return false;
    triggers_attach(&run->windows.triggers, session->computer);
    causes_attach(&run->causes, session->computer);
    return session_power_on(session, call);
}

bool run_conclude(struct run *run, struct call *call, enum stop stop)
{
    struct session *session = &run->session;
    struct computer *computer = session->computer;
    if (stop == STOP_TIME)
        computer_run_out(computer);
    computer_finish(computer);
    windows_follow(&run->windows, session, true);
    if (session->waveform.size.refused)
        return false;
    report_card(call->report, card_heading(call));
    report_program(call->report, session->program);
    session_summarise(session, call, stop, true);
    report_memory(call->report, computer_machine(computer), session->peeks, session->peek_count);
    if (run->until_text && stop != STOP_TEXT)
        report_text_not_seen(call->report, run->until_text);
    results_report(&run->results, session, call);
    report_causes(call->report, &run->causes, session->card->netlist, &run->software.labels);
    if (run->windows.wanted)
        report_triggers(call->report, &run->windows.triggers, run->windows.count);
    bool written = session_conclude(session, call,
                                    session->follower ? windows_view(&run->windows, session)
                                                      : choose_view(session));
    /* One file that fails does not cost the others of a long run. */
    written &= outputs_commit(call, &run->io_log.output);
    return results_write(&run->results, session, call) && written;
}

void run_close(struct run *run)
{
    output_abandon(&run->io_log.output);
    results_close(&run->results);
    session_close(&run->session);
    causes_finish(&run->causes);
    triggers_finish(&run->windows.triggers);
    software_finish(&run->software);
}
