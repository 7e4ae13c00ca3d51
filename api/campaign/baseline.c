#include "api/campaign/baseline.h"

#include "base/text/name_list.h"
#include "report/core/findings.h"
#include "report/core/print.h"

struct baseline_run {
    const struct campaign *campaign;
    struct baseline *baseline;
};

static void run_check(void *context, size_t column)
{
    const struct baseline_run *run = context;
    const struct campaign *campaign = run->campaign;
    struct check_setup setup = {.computer = campaign->computer};
    run->baseline->statuses[column] = check_run(campaign->plan, campaign->checks[column], &setup,
                                                &run->baseline->results[column]);
}

bool baseline_run(struct baseline *baseline, struct campaign_job *job, struct call *call)
{
    size_t count = job->campaign.check_count;
    *baseline = (struct baseline){
        .results = must_alloc(count, sizeof *baseline->results),
        .statuses = must_alloc(count, sizeof *baseline->statuses),
        .count = count,
    };
    struct workers workers = job->campaign.workers;
    workers.progress = NULL;
    struct baseline_run run = {&job->campaign, baseline};
    return parallel_for(&workers, count, run_check, &run) ||
           diag_fail(&call->diag, "interrupted before any %s had been tried", call->tasks);
}

static void add_findings(cJSON *all, const struct check_result *result,
                         const struct campaign *campaign, size_t column)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        cJSON *finding = check_finding_to_json(campaign->computer.netlist, &result->findings[i]);
        cJSON_AddStringToObject(finding, "check", campaign_check_name(campaign, column));
        cJSON_AddItemToArray(all, finding);
    }
}

void baseline_report(const struct baseline *baseline, const struct campaign_job *job,
                     struct call *call)
{
    card_report(&job->card, call);
    const char *path = plan_info(job->plan)->path;
    cJSON_AddItemToObject(call->report->json, "plan",
                          path ? cJSON_CreateString(path) : cJSON_CreateNull());
    if (!path && baseline->count > 0)
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "The board has no " PLAN_FILE_NAME ", so these are the default checks.");
    cJSON *findings = cJSON_AddArrayToObject(call->report->json, "findings");
    cJSON *not_run = cJSON_AddObjectToObject(call->report->json, "not_run");
    struct name_list doubted = {0};
    for (size_t i = 0; i < baseline->count; i++) {
        const struct check_result *result = &baseline->results[i];
        const char *name = campaign_check_name(&job->campaign, i);
        add_findings(findings, result, &job->campaign, i);
        if (result->status == CHECK_PASS && result->partial)
            name_list_add(&doubted, name);
        if (result->status != CHECK_NOT_RUN)
            continue;
        cJSON_AddStringToObject(not_run, name, result->reason);
        print_wrapped(call->report, STYLE_WARNING, 0, "%s was not run: %s.", name, result->reason);
    }
    char *names = name_list_take(&doubted);
    if (doubted.count > 0)
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "Even with no change, warnings cast doubt on %s; `check` shows them.", names);
    free(names);
}

void baseline_finish(struct baseline *baseline)
{
    for (size_t i = 0; i < baseline->count; i++)
        check_result_finish(&baseline->results[i]);
    free(baseline->results);
    free(baseline->statuses);
}
