/* sideport run: what does this software do to the card? */
#include "api/call/context.h"
#include "api/call/engine.h"
#include "api/call/options.h"
#include "api/call/outputs.h"
#include "api/run/io_log.h"
#include "api/run/peek.h"
#include "api/run/phone.h"
#include "api/run/results.h"
#include "api/run/software.h"
#include "api/run/summary.h"
#include "api/run/why.h"
#include "api/run/windows.h"
#include "base/text/units.h"
#include "report/core/print.h"
#include "sim/analog/analog.h"

#define DEFAULT_DURATION (30 * PS_PER_S)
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

static const struct option_group run_options = {
    "Run",
    OPTIONS(
        {.name = "for",
         .value = "TIME",
         .help = "stop after this much simulated time (default 30s; none for a .com)"},
        {.name = "until-text", .value = "TEXT", .help = "stop once the screen shows this"},
        {.name = "origin", .value = "ADDRESS", .help = "where a plain binary goes (default 8000)"},
        {.name = "screenshot", .value = "FILE", .help = "save the last picture as a PNG"},
        {.name = "save-image",
         .value = "FILE",
         .repeats = true,
         .help = "save the disk or data pack as the run leaves it, to a new file"}),
};

static const struct option_group watch_options = {
    "Watching",
    OPTIONS({.name = "why",
             .value = "PIN",
             .repeats = true,
             .help = "the chain of causes behind this pin's last change"},
            {.name = "when",
             .value = "TRIGGER",
             .repeats = true,
             .help = "keep waveforms only around io=1E, in=, out=, card, pc=E0F3, edge=PIN, rise=, "
                     "fall= or finding[=KIND]"},
            {.name = "window",
             .value = "TIME[,TIME]",
             .help = "how much before and after each trigger (default 5us)"},
            {.name = "max-triggers", .value = "N", .help = "how many get a window (default 200)"},
            {.name = "trace",
             .choices = CHOICES("auto", "all", "probes"),
             .help = "what waveforms hold; auto is the probes if there are any, or else all"},
            {.name = "io-log", .value = "FILE", .help = "list the I/O cycles, as text or a .csv"},
            {.name = "io-ports",
             .value = "PORTS",
             .help = "log only these: 1E,5E-5F, or card for those that the card takes part in"}),
};

struct run {
    struct session session;
    struct software software;
    struct results results;
    struct windows windows;
    struct causes causes;
    struct io_log io_log;
    ps_t until;
    const char *until_text;
};

static enum trace_extent choose_extent(struct session *session, const struct call *call)
{
    unsigned choice = option_choice(call, "trace");
    if (choice == TRACE_CHOICE_PROBES && session->probes.count == 0)
        probes_from_board(&session->probes, session->card.netlist);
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
    ps_t clock = session->card.host->clock_period;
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
    if (!why)
        return false;
    print_message(call->report, "%s", why);
    free(why);
    return true;
}

static void tell_progress(const struct run *run, const struct call *call, enum sideport_stage stage)
{
    call_progress(call,
                  (struct sideport_progress){
                      .stage = stage,
                      .done = (double)computer_time(run->session.computer) / (double)PS_PER_S,
                      .total = run->until == PS_NEVER ? 0 : (double)run->until / (double)PS_PER_S,
                  });
}

static enum stop run_to_end(struct run *run, struct call *call)
{
    struct session *session = &run->session;
    struct computer *computer = session->computer;
    tell_progress(run, call, SIDEPORT_STARTED);
    enum stop stop = STOP_TIME;
    bool explained = false;
    while (stop == STOP_TIME && computer_time(computer) < run->until &&
           !computer_stalled(computer)) {
        if (!session->follower)
            end_spent_diagram(session);
        ps_t until = ps_min(run->until, computer_time(computer) + SLICE);
        stop = waveform_stopped(&session->waveform)
                   ? STOP_INTERRUPTED
                   : triggers_run(&run->windows.triggers, until, run->until_text);
        windows_follow(&run->windows, session, false);
        explained = explained || explain_slowness(run, call);
        tell_progress(run, call, SIDEPORT_WORKING);
    }
    if (stop == STOP_TIME)
        computer_run_out(computer);
    computer_finish(computer);
    windows_follow(&run->windows, session, true);
    tell_progress(run, call, SIDEPORT_FINISHED);
    return stop;
}

static bool choose_end(struct run *run, struct call *call)
{
    const struct program *program = run->session.program;
    run->until = program && program->kind == PROGRAM_CPM ? PS_NEVER : DEFAULT_DURATION;
    run->until_text = option_value(call, "until-text");
    if (run->until_text && !script_check_text(run->until_text, &call->diag))
        return diag_prefix(&call->diag, "--until-text");
    return option_duration(call, "for", &run->until);
}

static bool prepare(struct run *run, struct call *call)
{
    struct session *session = &run->session;
    const struct labels *labels = &run->software.labels;
    if (!session_open(session, call) || !software_load(&run->software, session, call) ||
        !choose_end(run, call) || !peek_check(call) ||
        !why_from_options(&run->causes, call, session->card.netlist) ||
        !windows_from_options(&run->windows, call, session->card.netlist, labels))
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

static enum sideport_status report(struct run *run, struct call *call, enum stop stop)
{
    struct session *session = &run->session;
    if (session->waveform.size.refused)
        return SIDEPORT_BAD_INPUT;
    card_report(&session->card, call);
    software_announce(session, call);
    report_summary(call, session, stop, true);
    peek_report(call, computer_machine(session->computer));
    if (run->until_text && stop != STOP_TEXT)
        print_styled(call->report, STYLE_WARNING,
                     "\n\"%s\" was not seen; --screenshot shows fonts that cannot be read.\n",
                     run->until_text);
    results_report(&run->results, session, call);
    why_report(&run->causes, call, session->card.netlist, &run->software.labels);
    windows_report(&run->windows, call);
    enum sideport_status status = session_conclude(
        session, call,
        session->follower ? windows_view(&run->windows, session) : choose_view(session));
    /* One file that fails does not cost the others of a long run. */
    bool written = outputs_commit(call, &run->io_log.output);
    written &= results_write(&run->results, session, call);
    return written ? status : SIDEPORT_BAD_INPUT;
}

static enum sideport_status run_software(struct call *call)
{
    struct run run = {0};
    enum sideport_status status =
        prepare(&run, call) ? report(&run, call, run_to_end(&run, call)) : SIDEPORT_BAD_INPUT;
    output_abandon(&run.io_log.output);
    results_close(&run.results);
    session_close(&run.session);
    causes_finish(&run.causes);
    triggers_finish(&run.windows.triggers);
    software_finish(&run.software);
    return status;
}

const struct command run_command = {
    .name = "run",
    .operands = "BOARD [PROGRAM]",
    .summary = "Run software on a host with the card plugged in",
    .description = "PROGRAM is assembly, a binary, Intel HEX, a CP/M .com, a cartridge, an "
                   "expansion ROM, a disk (.dsk) or a data pack (.ddp). With --rom-dir (or "
                   "SIDEPORT_ROMS) and no PROGRAM the machine just boots. A run ends at --for, at "
                   "--until-text, at a HALT that no interrupt can end, or at Ctrl-C, which still "
                   "gives the summary and complete files.",
    .examples =
        EXAMPLES("run pcb42730 presence.asm --probe U4.5",
                 "run pcb42730 game.rom --host colecovision --rom-dir roms --for 5s",
                 "run pcb42730 basic.dsk --type '{until ]}PRINT 6*7{RETURN}' --until-text 42",
                 "run pcb42730 filer.ddp --why U4.9 --when io=1E --vcd dial.vcd"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&run_options, &machine_options, &code_options, &watch_options,
                             &peek_options, &waveform_options, &phone_options, &board_options,
                             &simulation_options, &engine_options),
    .run = run_software,
};
