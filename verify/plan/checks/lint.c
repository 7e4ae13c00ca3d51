/* "lint": the wiring has no errors, and perhaps no warnings. */
#include "verify/plan/checks/checks.h"

struct lint_spec {
    bool no_warnings;
};

static bool read_lint(struct plan_reader *reader, const cJSON *check, void *context)
{
    struct lint_spec *spec = context;
    const cJSON *object = json_member(check, "lint");
    return plan_check_keys(reader, object, JSON_KEYS("no_warnings")) &&
           json_get_bool(reader->doc, object, "no_warnings", JSON_OPTIONAL, &spec->no_warnings,
                         reader->diag);
}

struct lint_result *check_lint(const struct computer_config *config)
{
    bool hosted = config->netlist->connector != NO_INDEX;
    return lint_netlist(config->netlist, hosted ? config->machine.host : NULL);
}

static void run_lint(const void *context, struct trial *trial)
{
    const struct lint_spec *spec = context;
    struct lint_result *wiring = check_lint(&trial->computer);
    trial_repeat_as(trial, "lint", false);
    trial_judge_lint(trial, wiring, spec->no_warnings ? SEVERITY_WARNING : SEVERITY_ERROR);
    trial_keep_lint(trial, wiring, true);
    size_t warnings = 0;
    for (size_t i = 0; i < wiring->count; i++)
        warnings += wiring->findings[i].severity == SEVERITY_WARNING;
    trial_note(trial, "%zu warning%s", warnings, plural(warnings));
    lint_result_destroy(wiring);
}

const struct check_kind lint_check = {
    .keys = JSON_KEYS("lint"),
    .method = METHOD_LINT,
    .spec_size = sizeof(struct lint_spec),
    .read = read_lint,
    .run = run_lint,
};
