#include "verify/checks/trial.h"

#include "base/escape.h"
#include "base/text.h"
#include "base/units.h"
#include "netlist/edit.h"
#include "verify/exerciser.h"

#include <inttypes.h>

const char *trial_keep(struct trial *trial, struct strbuf *text)
{
    return arena_take(&trial->arena, text);
}

const char *trial_text(struct trial *trial, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&trial->arena, format, arguments);
    va_end(arguments);
    return text;
}

struct check_failure *trial_fail(struct trial *trial)
{
    struct check_result *result = trial->result;
    if (trial->status == CHECK_NOT_RUN)
        return NULL;
    trial->status = CHECK_FAIL;
    if (result && result->failure_count < TRIAL_MAX_FAILURES)
        return ARRAY_PUSH(result->failures, result->failure_count);
    trial->dropped++;
    return NULL;
}

void trial_note(struct trial *trial, const char *format, ...)
{
    if (!trial->result)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&trial->arena, format, arguments);
    va_end(arguments);
    *ARRAY_PUSH(trial->result->notes, trial->result->note_count) = text;
}

void trial_note_gap(struct trial *trial, const char *text)
{
    trial_note(trial, "%s", text);
    if (trial->result)
        trial->result->partial = true;
}

void trial_note_machine(struct trial *trial, const struct machine *machine)
{
    const char *note = NULL;
    for (size_t i = 0; (note = machine_note(machine, i)); i++)
        trial_note_gap(trial, note);
}

void trial_give_up(struct trial *trial, const char *reason)
{
    trial->status = CHECK_NOT_RUN;
    if (trial->result) {
        trial->result->reason = trial_text(trial, "%s", reason);
        trial->result->failure_count = 0;
    }
}

bool trial_is_over(struct trial *trial)
{
    const volatile sig_atomic_t *interrupted = trial->setup.computer.interrupted;
    if (interrupted && *interrupted)
        trial_give_up(trial, "interrupted");
    return trial->status == CHECK_NOT_RUN || (trial->status == CHECK_FAIL && !trial->result);
}

bool trial_needs_connector(struct trial *trial)
{
    if (trial->setup.computer.netlist->connector != NO_INDEX)
        return true;
    struct check_failure *failure = trial_fail(trial);
    if (failure) {
        failure->expected = "a card that plugs into the host";
        failure->observed = "the board has no bus connector";
    }
    return false;
}

/* A survey plays bare cycles, with no instruction behind them. */
static const char *culprit(struct trial *trial, struct cycle_tag tag)
{
    if (!tag.word[0] && !tag.word[1])
        return NULL;
    struct location at = bus_cycle_locate(tag);
    if (!trial->plays_cycles)
        return trial_text(trial, "%s at %04X", at.instruction, at.pc);
    return at.kind == CYCLE_IDLE ? NULL
                                 : trial_text(trial, "%s", format_cycle(at.kind, at.address).text);
}

void trial_judge_findings(struct trial *trial, const struct finding_log *log, enum severity least,
                          const char *command)
{
    for (size_t i = 0; i < log->count; i++) {
        const struct finding *finding = &log->items[i];
        enum severity severity = finding_severity(finding->site.kind);
        struct check_failure *failure = severity >= least ? trial_fail(trial) : NULL;
        if (!failure)
            continue;
        failure->expected = severity == SEVERITY_ERROR ? "no error" : "no warning";
        failure->observed = trial_text(trial, "%s: %s", finding_kind_name(finding->site.kind),
                                       finding->detail ? finding->detail : "no details");
        failure->command = command;
        failure->instruction = culprit(trial, finding->tag);
    }
}

void trial_keep_findings(struct trial *trial, const struct finding_log *log)
{
    if (!trial->result || log->count == 0)
        return;
    struct finding *items = arena_copy(&trial->arena, log->items, log->count, sizeof *items);
    for (size_t i = 0; i < log->count; i++) {
        if (items[i].detail)
            items[i].detail = arena_strdup(&trial->arena, items[i].detail);
    }
    trial->result->findings = (struct finding_log){.items = items, .count = log->count};
}

void command_word(struct strbuf *command, const char *word)
{
    strbuf_append_char(command, ' ');
    escape_shell(command, word);
}

void command_option(struct strbuf *command, const char *option, const char *value)
{
    strbuf_printf(command, " --%s", option);
    command_word(command, value);
}

struct strbuf command_begin(const struct trial *trial, const char *verb)
{
    const struct check_setup *setup = &trial->setup;
    struct strbuf command = {0};
    strbuf_printf(&command, "sideport %s", verb);
    command_word(&command, setup->board ? setup->board : setup->computer.netlist->name);
    return command;
}

static void add_settings(struct strbuf *command, const struct computer_config *config)
{
    static const char *const power_ups[] = {
        [POWER_UP_0] = "0", [POWER_UP_1] = "1", [POWER_UP_RANDOM] = "random"};
    const struct sim_options *options = &config->sim;
    if (options->power_up != POWER_UP_X)
        command_option(command, "power-up", power_ups[options->power_up]);
    if (options->power_up == POWER_UP_RANDOM)
        strbuf_printf(command, " --seed %" PRIu64, options->seed);
    if (config->floating != FLOATING_FF)
        command_option(command, "floating", config->floating == FLOATING_00 ? "00" : "hold");
    if (options->charge_hold != DEFAULT_CHARGE_HOLD)
        strbuf_printf(command, " --charge-hold %sns", format_ns(options->charge_hold).text);
}

const char *command_end(struct trial *trial, struct strbuf *command, bool simulates)
{
    const struct computer_config *config = &trial->setup.computer;
    const struct netlist *netlist = config->netlist;
    if (netlist->revision)
        command_option(command, "rev", netlist->revision);
    for (size_t i = 0; i < netlist->edit_count; i++) {
        struct edit edit;
        struct diag applied_already;
        if (edit_parse(netlist->edits[i], &edit, &applied_already))
            command_option(command, edit_verb(edit.kind), text_skip_spaces(edit.operands));
    }
    if (trial->setup.host_options)
        strbuf_append(command, trial->setup.host_options);
    else
        command_option(command, "host", config->machine.host->name);
    if (config->sim.corner == CORNER_MAX)
        command_option(command, "corner", "max");
    if (simulates)
        add_settings(command, config);
    return trial_keep(trial, command);
}
