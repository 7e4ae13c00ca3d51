/* "lint": the wiring has no errors, and perhaps no warnings. */
#include "verify/checks/kind.h"

#include "verify/lint.h"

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

static void run_lint(const void *context, struct trial *trial)
{
    const struct lint_spec *spec = context;
    const struct computer_config *config = &trial->setup.computer;
    bool hosted = config->netlist->connector != NO_INDEX;
    struct lint_report *report =
        lint_netlist(config->netlist, hosted ? config->machine.host : NULL);
    struct strbuf begun = command_begin(trial, "lint");
    const char *command = command_end(trial, &begun, false);
    enum severity least = spec->no_warnings ? SEVERITY_WARNING : SEVERITY_ERROR;
    size_t warnings = 0;
    for (size_t i = 0; i < report->count; i++) {
        const struct lint_finding *finding = &report->findings[i];
        warnings += finding->severity == SEVERITY_WARNING;
        struct check_failure *failure = finding->severity >= least ? trial_fail(trial) : NULL;
        if (failure)
            *failure = (struct check_failure){
                .expected = finding->severity == SEVERITY_ERROR ? "no error" : "no warning",
                .observed = trial_text(trial, "%s: %s", finding->kind, finding->message),
                .command = command,
            };
    }
    trial_note(trial, "%zu warning%s", warnings, warnings == 1 ? "" : "s");
    lint_report_destroy(report);
}

static const char *const keys[] = {"lint", NULL};

const struct check_kind lint_check = {
    .keys = keys, .spec_size = sizeof(struct lint_spec), .read = read_lint, .run = run_lint};
