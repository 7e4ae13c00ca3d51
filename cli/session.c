#include "cli/session.h"

#include "base/memory.h"
#include "cli/findings.h"
#include "cli/print.h"

bool session_open(struct session *session, struct call *call)
{
    session->first_use = session->first_io = PS_NEVER;
    return card_open(&session->card, call) &&
           simulation_configure(&session->config, call, &session->card) &&
           probes_from_options(&session->probes, call, session->card.netlist);
}

static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct session *session = context;
    activity_note(&session->activity, cycle);
    session->host_matters |= cycle->route.device || cycle->route.isolated;
    if (cycle->card_drove || cycle->card_stored)
        session->first_use = ps_min(session->first_use, cycle->start);
    if (cycle->kind != CYCLE_ACKNOWLEDGE && cycle->start >= session->first_io_from)
        session->first_io = ps_min(session->first_io, cycle->start);
}

bool session_start(struct session *session, struct call *call, const struct session_setup *setup)
{
    session->host_matters = !setup->few_instructions;
    session->config.machine.program = session->program;
    session->config.interrupted = catch_interrupt();
    struct computer *computer = computer_create(&session->config, &call->diag);
    if (!computer)
        return false;
    session->computer = computer;

    probes_attach(&session->probes, computer_sim(computer));
    computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = session});
    struct trace_config trace = {
        .extent = setup->extent,
        .probes = session->probes.items,
        .probe_count = session->probes.count,
    };
    if (!waveform_open(&session->waveform, call, computer, &trace, setup->terminal_diagram))
        return false;
    computer_power_on(computer);
    if (!simulation_set_registers(computer_registers(computer), call))
        return false;
    waveform_start(&session->waveform);
    return true;
}

static void report_notes(struct call *call, const struct machine *machine)
{
    static const char lead[] = "Note: ";
    cJSON *notes = cJSON_AddArrayToObject(call->result, "notes");
    const char *note = NULL;
    for (size_t i = 0; (note = machine_note(machine, i)); i++) {
        print_styled(call, STYLE_WARNING, "%s%s", i ? "" : "\n", lead);
        print_wrapped(call, STYLE_PLAIN, sizeof lead - 1, "%s", note);
        cJSON_AddItemToArray(notes, cJSON_CreateString(note));
    }
}

enum status session_conclude(struct session *session, struct call *call,
                             struct diagram_options view)
{
    report_activity(call, &session->activity);
    report_notes(call, computer_machine(session->computer));
    struct findings_view findings = {
        .netlist = session->card.netlist,
        .log = sim_findings(computer_sim(session->computer)),
        .origin = session->origin,
        .hosted = true,
    };
    enum status status = report_findings(call, &findings);
    report_assumptions(call, &session->config, session->host_matters);

    char *title = card_title(&session->card);
    view.title = title;
    bool written = waveform_write(&session->waveform, call, &view);
    free(title);
    return written ? status : STATUS_BAD_INPUT;
}

void session_close(struct session *session)
{
    waveform_close(&session->waveform);
    if (session->computer)
        computer_destroy(session->computer);
    probes_finish(&session->probes);
    program_destroy(session->program);
    card_close(&session->card);
}
