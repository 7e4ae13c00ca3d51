/* sideport dial: does it dial, and within the limits? */

#include "api/run/run.h"
#include "verify/ports/ports.h"

static const struct option_group dial_options = {
    "Dial",
    OPTIONS({.name = "firmware",
             .value = "FILE",
             .help = "your own program, or one beside the board (default: its " DIAL_FIRMWARE ")"},
            {.name = "trace",
             .choices = CHOICES("probes", "all"),
             .help = "what waveforms hold: the latch, coil, line and probes, or the whole bus too "
                     "(gigabytes)"}),
};

static struct dialler *load_dialler(struct call *call)
{
    const char *name = option_value(call, "firmware");
    if (name)
        warn_of_hidden_file(call, name);
    else
        warn_of_unused_file(call, DIAL_FIRMWARE, "give --firmware " DIAL_FIRMWARE);
    struct strbuf number = {0};
    for (size_t i = 1; i < call->operand_count; i++)
        strbuf_printf(&number, "%s%s", i > 1 ? " " : "", call->operands[i]);
    struct dialler *dialler =
        dialler_create(call->card.board, name, arena_take(&call->arena, &number), &call->diag);
    if (!dialler || dialler->is_shipped ||
        (claim_input(call, dialler->program->name) && claim_includes(call, dialler->program)))
        return dialler;
    dialler_destroy(dialler);
    return NULL;
}

static bool waveform_has_stopped(void *waveform)
{
    return waveform_stopped(waveform);
}

/* Firmware that keeps to the card's own port cannot show what other software would do to it. */
static struct byte_set find_host_ports(const struct session *session)
{
    struct diag no_connector;
    struct port_survey *survey = ports_survey(
        &(struct ports_config){.computer = session->config, .only_ports = true}, &no_connector);
    struct byte_set ports = survey ? ports_shared_with_host(survey) : (struct byte_set){0};
    port_survey_destroy(survey);
    return ports;
}

static void conclude(const struct session *session, const struct dialler *dialler,
                     const struct dial_verdict *verdict, struct call *call)
{
    bool has_error = call->card_failed;
    call->card_failed |= !verdict->passed && !verdict->not_judged;
    struct byte_set ports = find_host_ports(session);
    report_host_ports(call->report, &ports);
    struct call_cause cause;
    if (call->card_failed)
        dial_explain(dialler, &session->config, verdict->heard.limits, &cause);
    report_dial_verdict(call->report, dialler, verdict, has_error,
                        call->card_failed ? &cause : NULL, session->card->netlist);
}

static bool place_call(struct session *session, const struct dialler *dialler, struct call *call)
{
    bool all = option_choice(call, "trace") == 1;
    struct session_setup setup = {.extent = all ? TRACE_EVERYTHING : TRACE_PROBES,
                                  .terminal_diagram = call->report->text_outlet.wanted && !all,
                                  .until = dialler->time_limit};
    session->program = dialler->program;
    if (!session_start(session, call, &setup))
        return false;
    analog_report_switches(computer_sim(session->computer));
    enum stop stop = dial_run(dialler, session->computer, waveform_has_stopped, &session->waveform);
    if (session->waveform.size.refused)
        return false;
    report_card(call->report, card_heading(call));
    report_firmware(call->report, session->program, dialler->is_shipped);
    session_summarise(session, call, stop, false);

    struct dial_verdict verdict;
    dial_judge(dialler, computer_sim(session->computer), phone_limits_from_options(call), &verdict);
    if (setup.terminal_diagram)
        report_dial_plot(call->report, session->waveform.recording,
                         computer_time(session->computer), &verdict.heard);
    report_causes(call->report, &session->causes, session->card->netlist, &(struct labels){0});
    bool ok = session_conclude(session, call,
                               (struct diagram_options){.to = computer_time(session->computer)}) &&
              (stop != STOP_INTERRUPTED ||
               diag_fail(&call->diag,
                         "interrupted before the call was complete, so there is no verdict"));
    if (ok)
        conclude(session, dialler, &verdict, call);
    phone_hearing_finish(&verdict.heard);
    return ok;
}

static bool dial(struct call *call)
{
    struct session session = {0};
    struct dialler *dialler = session_open(&session, call) ? load_dialler(call) : NULL;
    bool ok = dialler && place_call(&session, dialler, call);
    session_close(&session);
    dialler_destroy(dialler);
    return ok;
}

const struct command dial_command = {
    .name = "dial",
    .operands = "BOARD NUMBER",
    .summary = "Dial a number, and judge what the exchange hears",
    .description =
        "Runs the board's dialling firmware on the host. The digits are decoded from the loop "
        "current alone, through the driver, the coil and the contacts. NUMBER may hold spaces, "
        "dashes, dots and brackets; a comma is a pause. A wrong number, pulses outside the limits "
        "or an error finding give exit status 1, and the cause if it can be found.",
    .examples =
        EXAMPLES("dial pcb42730 555-1212", "dial pcb42730 \"9,(203) 555 1212\" --vcd call.vcd",
                 "dial pcb42730 555-1212 --rev C-cm1"),
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&dial_options, &phone_options, &waveform_options, &drawing_options,
                             &cause_options, &board_options, &simulation_options, &engine_options),
    .run = dial,
};
