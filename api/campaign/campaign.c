#include "api/campaign/campaign.h"

#include "api/call/options.h"
#include "api/call/own_files.h"
#include "api/call/paths.h"
#include "api/call/simulation.h"

const struct option_group campaign_options = {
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

bool plan_open(struct plan **plan, bool **chosen, struct call *call, const struct board *board)
{
    if (!option_given(call, "plan"))
        warn_of_unused_file(call, board, PLAN_FILE_NAME, "give --plan " PLAN_FILE_NAME);
    *plan = plan_load(board, option_value(call, "plan"), &call->diag);
    if (!*plan)
        return false;
    const struct plan_info *info = plan_info(*plan);
    for (size_t i = 0; i < info->input_count; i++) {
        if (!claim_input(call, info->inputs[i]))
            return false;
    }
    *chosen = must_alloc(info->check_count, sizeof **chosen);
    size_t at = 0;
    const char *names = option_next(call, "checks", &at);
    do {
        if (!plan_choose_checks(*plan, names, *chosen, &call->diag))
            return diag_prefix(&call->diag, "--checks");
    } while (names && (names = option_next(call, "checks", &at)));
    return true;
}

static bool choose_checks(struct campaign_job *job, struct call *call)
{
    bool *chosen = NULL;
    bool ok = plan_open(&job->plan, &chosen, call, job->card.board);
    for (size_t i = 0; ok && i < plan_info(job->plan)->check_count; i++) {
        if (chosen[i])
            *ARRAY_PUSH(job->checks, job->campaign.check_count) = i;
    }
    free(chosen);
    return ok;
}

bool campaign_job_open(struct campaign_job *job, struct call *call, const char *noun)
{
    struct campaign *campaign = &job->campaign;
    if (!call_workers(call, noun, &campaign->workers) || !card_open(&job->card, call) ||
        !choose_checks(job, call) || !simulation_configure(&campaign->computer, call, &job->card))
        return false;
    campaign->board = job->card.board;
    campaign->plan = job->plan;
    campaign->checks = job->checks;
    call_heed_cancel(call);
    return true;
}

void campaign_job_close(struct campaign_job *job)
{
    free(job->checks);
    plan_destroy(job->plan);
    card_close(&job->card);
}

bool campaign_job_run(struct campaign_job *job, struct call *call, struct campaign_results *results)
{
    return campaign_run(&job->campaign, results) ||
           diag_fail(&call->diag, "interrupted before all %s had been tried", call->tasks);
}

const char *campaign_check_name(const struct campaign *campaign, size_t column)
{
    return plan_check(campaign->plan, campaign->checks[column])->name;
}

cJSON *statuses_to_json(const struct campaign *campaign, const enum check_status *statuses)
{
    cJSON *object = cJSON_CreateObject();
    for (size_t i = 0; i < campaign->check_count; i++)
        cJSON_AddStringToObject(object, campaign_check_name(campaign, i),
                                check_status_name(statuses[i]));
    return object;
}

void spell_statuses(const struct campaign *campaign, const enum check_status *statuses,
                    struct strbuf *out)
{
    size_t start = out->length;
    for (enum check_status status = CHECK_FAIL; status <= CHECK_NOT_RUN; status++) {
        size_t named = 0;
        for (size_t i = 0; i < campaign->check_count; i++) {
            if (statuses[i] != status)
                continue;
            if (named++ == 0)
                strbuf_printf(out, "%s%s:", out->length > start ? "; " : "",
                              check_status_name(status));
            strbuf_printf(out, "%s %s", named > 1 ? "," : "", campaign_check_name(campaign, i));
        }
    }
    if (out->length == start && campaign->check_count > 0)
        strbuf_append(out, "pass");
}
