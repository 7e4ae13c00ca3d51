/* The shell command that shows a failure again. */
#include "verify/plan/checks/trial.h"

#include "base/text/escape.h"
#include "base/text/text.h"
#include "base/text/units.h"
#include "host/machine/clock.h"
#include "netlist/board/edit.h"

#include <inttypes.h>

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
    if (!host_has_own_clock(config->machine.host))
        strbuf_printf(command, " --clock %" PRIu32 "Hz", config->machine.host->clock_hz);
    if (config->sim.corner == CORNER_MAX)
        command_option(command, "corner", "max");
    if (simulates)
        add_settings(command, config);
    return trial_keep(trial, command);
}
