/* sideport sweep: what does each combination of cuts do? */
#include "api/campaign/campaign.h"
#include "report/checks/checks.h"

static const struct option_group sweep_options = {
    "Sweep",
    OPTIONS({.name = "vary",
             .value = "\"EDIT[; EDIT]\"",
             .repeats = true,
             .help = "try with and without these edits; up to 20 times"},
            {.name = "ports-only", .help = "run no checks"},
            {.name = "csv", .value = "FILE", .help = "write a row for every combination"}),
};

static bool read_choices(struct sweep *sweep, struct rig *rig, struct call *call)
{
    for (const char **text = option_list(call, "vary"); *text; text++) {
        if (!sweep_add_choice(sweep, *text, &call->diag))
            return diag_prefix(&call->diag, "--vary");
    }
    if (sweep->choice_count == 0)
        return diag_fail(&call->diag, "say what to vary, as in --vary \"cut U1.1\"");
    if (option_given(call, "ports-only") && option_given(call, "checks"))
        return diag_fail(&call->diag, "give --checks or --ports-only, not both");
    if (option_given(call, "ports-only"))
        rig->check_count = 0;
    return true;
}

/* Opened first, so that a bad path is reported before the sweep and not after. */
static bool open_csv(struct output *csv, struct call *call)
{
    const char *path = option_value(call, "csv");
    if (path && option_given(call, "shard"))
        return diag_fail(&call->diag, "a shard has only some of the rows; give --csv with --merge");
    return !path || (claim_output(call, path) && output_open(csv, path, &call->diag));
}

static bool try_rows(struct sweep *sweep, struct output *csv, struct call *call)
{
    struct campaign *campaign = &sweep->campaign;
    if (!campaign_run_baseline(campaign, &call->diag) || !shards_obtain(campaign, call))
        return false;
    if (option_given(call, "shard"))
        return true;
    if (csv->stream) {
        report_sweep_csv(sweep, csv->stream);
        if (!output_commit(csv, &call->diag))
            return false;
    }
    report_sweep(call->report, card_heading(call), sweep, option_value(call, "csv"));
    /* A choice that does harm is an answer like any other, unless there is no way round it. */
    call->card_failed = sweep_count_live_lines(&campaign->results) == campaign->count;
    return true;
}

static bool run_sweep(struct call *call)
{
    struct rig *rig = rigging_open(call, "combinations");
    if (!rig)
        return false;
    struct output csv = {0};
    struct sweep sweep;
    sweep_begin(&sweep, rig);
    bool ok =
        read_choices(&sweep, rig, call) && open_csv(&csv, call) && try_rows(&sweep, &csv, call);
    output_abandon(&csv);
    sweep_finish(&sweep);
    return ok;
}

const struct command sweep_command = {
    .name = "sweep",
    .operands = "BOARD [SHARD...]",
    .summary = "Try every combination of some cuts and jumpers",
    .description = "Gives the ports and the plan's checks for each combination of the --vary "
                   "edits, which apply in order, after any others. The table folds combinations "
                   "that behave alike; --csv and --json have a row for each.",
    .examples = EXAMPLES("sweep pcb42730 --rev uncut --checks presence --vary \"cut U2.4\" "
                         "--vary \"cut U1.1; jumper U1.1,VCC\""),
    .min_operands = 1,
    .max_operands = ANY_NUMBER,
    .options = OPTION_GROUPS(&sweep_options, &plan_options, &shard_options, &board_options,
                             &simulation_options),
    .run = run_sweep,
};
