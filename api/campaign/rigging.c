#include "api/campaign/campaign.h"

const struct option_group plan_options = {
    "Checks",
    OPTIONS({.name = "plan", .value = "FILE", .help = "the plan (default: plan.json by the board)"},
            {.name = "checks",
             .value = "NAME[,NAME...]",
             .repeats = true,
             .help = "run only these checks"},
            {.name = "rom-dir",
             .value = "FOLDER",
             .help = "the host's system ROMs, for checks that boot them"},
            {.name = "jobs",
             .letter = 'j',
             .value = "N",
             .help = "run N simulations at once (default: one a core)"}),
};

bool rigging_open_plan(struct call *call)
{
    if (!option_given(call, "plan"))
        warn_of_unused_file(call, PLAN_FILE_NAME, "give --plan " PLAN_FILE_NAME);
    call->plan = plan_load(call->card.board, call->card.netlist, option_value(call, "plan"),
                           call->rom_folder, &call->diag);
    if (!call->plan)
        return false;
    print_warnings(call->report, call->plan->warnings, call->plan->warning_count);
    return claim_inputs(call, call->plan->inputs, call->plan->input_count);
}

static bool choose_checks(struct rig *rig, struct call *call)
{
    size_t count = rig->plan->check_count;
    bool *chosen = arena_alloc(&call->arena, count, sizeof *chosen);
    for (const char **names = option_list(call, "checks"); *names; names++) {
        if (!plan_choose_checks(rig->plan, *names, chosen, &call->diag))
            return diag_prefix(&call->diag, "--checks");
    }
    size_t *checks = arena_alloc(&call->arena, count, sizeof *checks);
    for (size_t i = 0; i < count; i++) {
        if (chosen[i] || !option_given(call, "checks"))
            checks[rig->check_count++] = i;
    }
    rig->checks = checks;
    return true;
}

static const struct argument *list_host_options(const struct card *card, struct call *call)
{
    struct argument *list = NULL;
    struct argument **end = &list;
    const char *host = option_value(call, "host");
    if (host) /* a shipped one goes by its own spelling, and a file by its path */
        end = argument_insert(end, "host", card->host->input_count ? host : card->host->name,
                              &call->arena);
    static const char *const names[] = {"with", "card"};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++) {
        for (const char **value = option_list(call, names[i]); *value; value++)
            end = argument_insert(end, names[i], *value, &call->arena);
    }
    return list;
}

struct rig *rigging_open(struct call *call, const char *tasks)
{
    struct rig *rig = arena_alloc(&call->arena, 1, sizeof *rig);
    call->card.first_edition = shards_need_first_edition(call);
    if (!call_workers(call, tasks, &rig->workers) || !card_open(call) || !rigging_open_plan(call))
        return NULL;
    rig->board = call->card.board;
    rig->plan = call->plan;
    rig->board_operand = call->operands[0];
    rig->host_options = list_host_options(&call->card, call);
    call_heed_cancel(call);
    return choose_checks(rig, call) && simulation_configure(&rig->computer, call) ? rig : NULL;
}
