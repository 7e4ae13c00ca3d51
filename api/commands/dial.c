/* sideport dial: does it dial, and within the limits? */
#include "verify/dial/dial.h"

#include "api/call/engine.h"
#include "api/call/options.h"
#include "api/call/own_files.h"
#include "api/call/paths.h"
#include "api/run/phone.h"
#include "api/run/summary.h"
#include "base/core/strbuf.h"
#include "report/core/print.h"

#define PLOT_BEFORE (20 * PS_PER_MS)
#define PLOT_LENGTH (200 * PS_PER_MS)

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

static struct dialler *load_dialler(const struct session *session, struct call *call)
{
    const struct board *board = session->card.board;
    const char *name = option_value(call, "firmware");
    if (name)
        warn_of_hidden_file(call, board, name);
    else
        warn_of_unused_file(call, board, DIAL_FIRMWARE, "give --firmware " DIAL_FIRMWARE);
    struct strbuf number = {0};
    for (size_t i = 1; i < call->operand_count; i++)
        strbuf_printf(&number, "%s%s", i > 1 ? " " : "", call->operands[i]);
    struct dialler *dialler = dialler_create(board, name, strbuf_text(&number), &call->diag);
    strbuf_finish(&number);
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

/* The first two pulses; if none came, the whole call. */
static void print_plot(const struct call *call, const struct session *session,
                       const struct phone_report *heard)
{
    const struct recording *recording = session->waveform.recording;
    ps_t end =
        recording ? ps_min(computer_time(session->computer), recording_full_at(recording)) : 0;
    struct diagram_options view = {
        .to = end, .columns = call->report->columns, .colour = call->report->colour};
    for (size_t i = heard->event_count; i-- > 0;) {
        if (heard->events[i].kind != PHONE_DIGIT)
            continue;
        view.origin = heard->events[i].time;
        view.from = view.origin - PLOT_BEFORE;
        view.to = view.from + PLOT_LENGTH;
        view.title = "The first digit, from its first break";
    }
    bool has_rows = false;
    for (size_t i = 0; recording && i < recording_signal_count(recording); i++)
        has_rows |= recording_signal(recording, i)->featured;
    if (!has_rows || view.to > end)
        return;
    struct strbuf plot = {0};
    diagram_text(&plot, recording, &view);
    print(call->report, "\n");
    print_raw(call->report, strbuf_text(&plot));
    strbuf_finish(&plot);
}

static void report_verdict(struct call *call, const struct dialler *dialler,
                           const struct dial_verdict *verdict, bool has_error)
{
    const char *problem = verdict->passed ? "the number was heard, but the run has an error finding"
                                          : verdict->problem;
    bool passed = verdict->passed && !has_error;
    cJSON_AddStringToObject(call->report->json, "number", dialler->digits);
    cJSON_AddBoolToObject(call->report->json, "passed", passed);
    cJSON_AddBoolToObject(call->report->json, "not_judged", verdict->not_judged);
    print(call->report, "\n");
    if (passed) {
        print_wrapped(call->report, STYLE_GOOD, 0, "Pass: it dialled %s.", dialler->digits);
        return;
    }
    cJSON_AddStringToObject(call->report->json, "problem", problem);
    if (verdict->not_judged && !has_error)
        print_wrapped(call->report, STYLE_WARNING, 0, "Not judged: %s.", problem);
    else
        print_wrapped(call->report, STYLE_ERROR, 0, "Fail: %s%s.",
                      verdict->not_judged ? "the run has an error finding, and " : "", problem);
}

static void report_firmware(struct call *call, const struct program *program, bool is_shipped)
{
    cJSON_AddStringToObject(call->report->json, "firmware", program->name);
    cJSON_AddBoolToObject(call->report->json, "firmware_shipped", is_shipped);
    print_wrapped(call->report, STYLE_PLAIN, 0, "Firmware: %s %s",
                  is_shipped ? "the built-in" : "the file", program->name);
}

static enum sideport_status place_call(struct session *session, const struct dialler *dialler,
                                       struct call *call)
{
    bool all = option_choice(call, "trace") == 1;
    struct session_setup setup = {.extent = all ? TRACE_EVERYTHING : TRACE_PROBES,
                                  .terminal_diagram = call->report->text_outlet.wanted && !all,
                                  .until = dialler->time_limit};
    if (!session_start(session, call, &setup))
        return SIDEPORT_BAD_INPUT;
    enum stop stop = dial_run(dialler, session->computer, waveform_has_stopped, &session->waveform);
    if (session->waveform.size.refused)
        return SIDEPORT_BAD_INPUT;
    card_report(&session->card, call);
    report_firmware(call, session->program, dialler->is_shipped);
    report_summary(call, session, stop, false);

    struct dial_verdict verdict;
    dial_judge(dialler, computer_sim(session->computer), phone_limits_from_options(call), &verdict);
    if (setup.terminal_diagram)
        print_plot(call, session, &verdict.heard);
    enum sideport_status status = session_conclude(
        session, call, (struct diagram_options){.to = computer_time(session->computer)});
    if (status != SIDEPORT_BAD_INPUT && stop == STOP_INTERRUPTED) {
        diag_fail(&call->diag, "interrupted before the call was complete, so there is no verdict");
        status = SIDEPORT_BAD_INPUT;
    }
    if (status != SIDEPORT_BAD_INPUT)
        report_verdict(call, dialler, &verdict, status == SIDEPORT_CARD_FAILED);
    if (status == SIDEPORT_OK && !verdict.passed && !verdict.not_judged)
        status = SIDEPORT_CARD_FAILED;
    phone_report_finish(&verdict.heard);
    return status;
}

static enum sideport_status dial(struct call *call)
{
    struct session session = {0};
    struct dialler *dialler = session_open(&session, call) ? load_dialler(&session, call) : NULL;
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (dialler) {
        session.program = dialler->program;
        dialler->program = NULL;
        status = place_call(&session, dialler, call);
    }
    dialler_destroy(dialler);
    session_close(&session);
    return status;
}

const struct command dial_command = {
    .name = "dial",
    .operands = "BOARD NUMBER",
    .summary = "Dial a number, and judge what the exchange hears",
    .description =
        "Runs the board's dialling firmware on the host. The digits are decoded from the loop "
        "current alone, through the driver, the coil and the contacts. NUMBER may hold spaces, "
        "dashes, dots and brackets; a comma is a pause. A wrong number, pulses outside the limits "
        "or an error finding give exit status 1.",
    .examples =
        EXAMPLES("dial pcb42730 555-1212", "dial pcb42730 '9,(203) 555 1212' --vcd call.vcd",
                 "dial pcb42730 555-1212 --rev C-cm1"),
    .min_operands = 2,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&dial_options, &phone_options, &waveform_options, &board_options,
                             &simulation_options, &engine_options),
    .run = dial,
};
