#include "report/checks/rig.h"

#include "report/run/run.h"

void add_saying(cJSON *saying, enum style style, const char *text)
{
    result_add_text(saying, "text", text);
    result_add_text(saying, "tone",
                    style == STYLE_GOOD      ? "good"
                    : style == STYLE_WARNING ? "warning"
                    : style == STYLE_ERROR   ? "error"
                                             : "plain");
}

void advise(struct report *report, cJSON *object, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&report->scratch, format, arguments);
    va_end(arguments);
    add_saying(result_append_object(result_list(object, "advice")), style, text);
    print_wrapped(report, style, 0, "%s", text);
}

void conclude(struct report *report, enum style style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vformat(&report->scratch, format, arguments);
    va_end(arguments);
    add_saying(cJSON_AddObjectToObject(report->json, "verdict"), style, text);
    print_wrapped(report, style, 0, "%s", text);
}

void append_part(cJSON *object, const struct component *component)
{
    cJSON *entry = result_append_object(result_list(object, "parts"));
    result_add_text(entry, "ref", component->ref);
    result_add_text(entry, "looks", bench_looks(component).text);
    result_add_text(entry, "doubt", bench_doubt(component));
}

void report_revisions(struct report *report, struct heading heading, size_t revision_count)
{
    struct netlist shown = *heading.netlist;
    if (revision_count > 1)
        shown.revision = NULL;
    heading.netlist = &shown;
    report_card(report, heading);
}

void report_plan(struct report *report, const struct rig *rig)
{
    const char *path = rig->plan->path;
    result_add_text(report->json, "plan", path);
    if (!path && rig->check_count > 0)
        print_wrapped(report, STYLE_WARNING, 0,
                      "The board has no " PLAN_FILE_NAME ", so these are the default checks, which "
                      "do not test what it is for. docs/plans.md shows how to write a plan.");
}

void report_rig_assumptions(struct report *report, const struct rig *rig)
{
    report_assumptions(report, &rig->computer, TOPIC_LOADS | TOPIC_FLOATING_READS, NULL, 0);
}

static bool has_outdated_board(const struct rig *rig, const struct backplane *backplane)
{
    bool outdated = board_info(rig->board)->outdated;
    for (size_t i = 0; i < backplane->count; i++)
        outdated |= board_info(backplane_board(backplane, i))->outdated;
    return outdated;
}

void report_baseline(struct report *report, struct heading heading, const struct campaign *campaign)
{
    const struct rig *rig = campaign->rig;
    report_card(report, heading);
    report_plan(report, rig);
    if (has_outdated_board(rig, heading.backplane)) {
        cJSON_AddTrueToObject(report->json, "earlier_edition");
        print_wrapped(report, STYLE_WARNING, 0,
                      "An earlier sideport made these shards, so this report is of the shipped "
                      "board and its checks as they were then. They have changed since; run the "
                      "job again to judge the present ones.");
    }
    cJSON *findings = cJSON_AddArrayToObject(report->json, "findings");
    cJSON *not_run = cJSON_AddObjectToObject(report->json, "not_run");
    struct name_list doubted = {0};
    for (size_t column = 0; column < rig->check_count; column++) {
        const struct check_result *result = &campaign->baseline->rows[0].cells[column].result;
        const char *name = rig_check(rig, column)->name;
        for (size_t i = 0; i < result->finding_count; i++)
            result_add_text(
                append_check_finding(findings, rig->computer.netlist, &result->findings[i]),
                "check", name);
        if (result->status == CHECK_PASS && result->partial)
            name_list_add(&doubted, name);
        if (result->status != CHECK_NOT_RUN)
            continue;
        result_add_text(not_run, name, result->reason);
        print_wrapped(report, STYLE_WARNING, 0, "The check %s could not be run: %s.", name,
                      result->reason);
    }
    if (doubted.count > 0)
        print_wrapped(report, STYLE_WARNING, 0,
                      "Even on the card as it is, warnings cast doubt on the check%s %s. Run "
                      "sideport check to see them.",
                      plural(doubted.count), report_keep(report, name_list_take(&doubted)));
}

void add_statuses(cJSON *object, const char *key, const struct rig *rig,
                  const enum check_status *statuses)
{
    cJSON *all = cJSON_AddObjectToObject(object, key);
    for (size_t i = 0; i < rig->check_count; i++)
        result_add_text(all, rig_check(rig, i)->name, check_status_name(statuses[i]));
}

static char *name_checks(const struct rig *rig, const enum check_status *statuses,
                         enum check_status wanted)
{
    struct name_list names = {0};
    for (size_t i = 0; i < rig->check_count; i++) {
        if (statuses[i] == wanted)
            name_list_add(&names, rig_check(rig, i)->name);
    }
    return name_list_take(&names);
}

const char *spell_statuses(struct report *report, const struct rig *rig,
                           const enum check_status *statuses)
{
    const char *failed = report_keep(report, name_checks(rig, statuses, CHECK_FAIL));
    const char *not_run = report_keep(report, name_checks(rig, statuses, CHECK_NOT_RUN));
    if (*not_run)
        return arena_format(&report->scratch, "fails %s (not run: %s)",
                            *failed ? failed : "no check", not_run);
    if (*failed)
        return arena_format(&report->scratch, "fails %s", failed);
    return rig->check_count > 0 ? "passes every check" : "";
}

void report_shard(struct report *report, const struct campaign *campaign,
                  const struct query *origin, FILE *file)
{
    if (!file) {
        shard_to_json(campaign, origin, report->json);
        report->json_as_text = true;
        return;
    }
    cJSON *shard = cJSON_CreateObject();
    shard_to_json(campaign, origin, shard);
    char *text = cJSON_Print(shard);
    fprintf(file, "%s\n", text);
    free(text);
    cJSON_Delete(shard);
}

char *spell_why(const struct check_result *result, size_t failure)
{
    const struct check_call *call = result->call;
    return failure == 0 && call && call->cause
               ? call_cause_spell(call->cause, call->computer.netlist)
               : NULL;
}
