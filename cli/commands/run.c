/* sideport run: what does this software do to the card? */
#include "cli/options.h"
#include "cli/paths.h"
#include "cli/summary.h"

#define DEFAULT_DURATION (30 * PS_PER_S)
/* How often a run looks whether its waveform file can take more. */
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
        {.name = "origin", .value = "ADDRESS", .help = "where a plain binary goes (default 8000)"},
        {.name = "trace",
         .choices = CHOICES("auto", "all", "probes"),
         .help = "what waveforms hold; auto is the probes if there are any, or else all"}),
};

static bool load_program(struct session *session, struct call *call)
{
    struct machine_config *machine = &session->config.machine;
    if (call->operand_count < 2) {
        if (option_given(call, "origin"))
            return diag_fail(&call->diag, "--origin places a PROGRAM, and none is given");
        return machine->rom_dir ||
               diag_fail(&call->diag, "nothing to run; give a PROGRAM, or --rom-dir FOLDER to boot "
                                      "the system ROMs");
    }
    uint32_t origin = 0;
    const char *path = call->operands[1];
    if (!option_hex(call, "origin", UINT16_MAX, &origin) || !claim_input(call, path))
        return false;
    session->program = program_load(
        path, option_given(call, "origin") ? (int)origin : PROGRAM_NO_ORIGIN, &call->diag);
    return session->program != NULL;
}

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
static struct diagram_options choose_view(const struct session *session, enum trace_extent extent)
{
    ps_t end = computer_time(session->computer);
    if (extent == TRACE_PROBES)
        return (struct diagram_options){.to = end};
    const struct recording *recording = session->waveform.recording;
    ps_t clock = session->card.host->clock_period;
    ps_t limit = recording ? ps_min(end, recording_full_at(recording)) : end;
    ps_t origin = session->first_use < limit ? session->first_use : 0;
    ps_t from = ps_max(0, origin - CLOCKS_BEFORE_USE * clock);
    return (struct diagram_options){
        .from = from, .to = ps_min(limit, from + CLOCKS_SHOWN * clock), .origin = origin};
}

static enum stop run_until(struct session *session, ps_t until, enum trace_extent extent)
{
    struct computer *computer = session->computer;
    struct waveform *waveform = &session->waveform;
    enum stop stop = STOP_TIME;
    while (stop == STOP_TIME && computer_time(computer) < until && !computer_stalled(computer)) {
        if (waveform_stopped(waveform))
            return STOP_INTERRUPTED;
        ps_t now = computer_time(computer);
        bool full = waveform->recording && recording_full_at(waveform->recording) != PS_NEVER;
        if (full || (extent == TRACE_EVERYTHING && now - session->first_use > SLICE))
            waveform_end_diagram(waveform);
        stop = computer_run(computer, waveform->tracing ? ps_min(until, now + SLICE) : until);
    }
    return stop;
}

static enum status run_session(struct session *session, struct call *call)
{
    if (!session_open(session, call) || !load_program(session, call))
        return STATUS_BAD_INPUT;
    bool is_cpm = session->program && session->program->kind == PROGRAM_CPM;
    ps_t until = is_cpm ? PS_NEVER : DEFAULT_DURATION;
    struct session_setup setup = {.extent = choose_extent(session, call)};
    if (!option_duration(call, "for", &until) || !session_start(session, call, &setup))
        return STATUS_BAD_INPUT;

    enum stop stop = run_until(session, until, setup.extent);
    computer_finish(session->computer);
    card_report(&session->card, call);
    report_summary(call, session, stop);
    return session_conclude(session, call, choose_view(session, setup.extent));
}

static enum status run(struct call *call)
{
    struct session session = {0};
    enum status status = run_session(&session, call);
    session_close(&session);
    return status;
}

const struct command run_command = {
    .name = "run",
    .operands = "BOARD [PROGRAM]",
    .summary = "Run software on a host with the card plugged in",
    .description =
        "PROGRAM is assembly, a binary, Intel HEX, a CP/M .com or a cartridge. With --rom-dir and "
        "no PROGRAM the machine just boots. A run ends at --for, at a HALT that no interrupt can "
        "end, or at Ctrl-C, which still gives the summary and complete files.",
    .examples = EXAMPLES("run pcb42730 boards/pcb42730/presence.asm --probe U4.5",
                         "run pcb42730 game.rom --host colecovision --rom-dir roms --for 5s"),
    .min_operands = 1,
    .max_operands = 2,
    .options = OPTION_GROUPS(&run_options, &code_options, &waveform_options, &board_options,
                             &simulation_options),
    .run = run,
};
