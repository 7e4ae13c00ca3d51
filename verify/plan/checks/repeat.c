/* The question that shows a failure again. */
#include "verify/plan/checks/checks.h"

#include <inttypes.h>

void trial_repeat_with(struct trial *trial, const char *option, const char *value)
{
    if (trial->repeat)
        trial->repeat_end = argument_insert(trial->repeat_end, option, value, &trial->arena);
}

static void add_card(struct trial *trial)
{
    const struct netlist *netlist = trial->computer.netlist;
    const struct host_desc *host = trial->computer.machine.host;
    if (netlist->revision)
        trial_repeat_with(trial, "rev", netlist->revision);
    for (size_t i = 0; i < netlist->edit_count; i++) {
        struct edit edit;
        struct diag applied_already;
        if (edit_parse(netlist->edits[i], &edit, &applied_already))
            trial_repeat_with(trial, edit_verb(edit.kind), text_skip_spaces(edit.operands));
    }
    for (const struct argument *given = trial->rig->host_options; given; given = given->next)
        trial_repeat_with(trial, given->option, given->value);
    if (!host_has_own_clock(host))
        trial_repeat_with(trial, "clock", trial_text(trial, "%" PRIu32 "Hz", host->clock_hz));
    if (trial->computer.sim.corner == CORNER_MAX)
        trial_repeat_with(trial, "corner", "max");
}

static void add_settings(struct trial *trial)
{
    static const char *const power_ups[] = {
        [POWER_UP_0] = "0", [POWER_UP_1] = "1", [POWER_UP_RANDOM] = "random"};
    const struct sim_options *options = &trial->computer.sim;
    enum floating_read floating = trial->computer.floating;
    if (options->power_up != POWER_UP_X)
        trial_repeat_with(trial, "power-up", power_ups[options->power_up]);
    if (options->power_up == POWER_UP_RANDOM)
        trial_repeat_with(trial, "seed", trial_text(trial, "%" PRIu64, options->seed));
    if (floating != FLOATING_FF)
        trial_repeat_with(trial, "floating", floating == FLOATING_00 ? "00" : "hold");
    if (options->charge_hold != DEFAULT_CHARGE_HOLD)
        trial_repeat_with(trial, "charge-hold",
                          trial_text(trial, "%sns", format_ns(options->charge_hold).text));
}

void trial_repeat_as(struct trial *trial, const char *question, bool simulates)
{
    if (!trial->result)
        return;
    trial->repeat =
        arena_copy(&trial->arena, &(struct query){.question = question}, 1, sizeof *trial->repeat);
    struct argument **after_board =
        argument_insert(&trial->repeat->arguments, NULL, trial->rig->board_operand, &trial->arena);
    trial->repeat_end = after_board;
    add_card(trial);
    if (simulates)
        add_settings(trial);
    trial->repeat_end = after_board;
}
