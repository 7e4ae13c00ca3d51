/* What `fix` found, as text and as JSON. */
#include "report/checks/rig.h"

#include "verify/ports/ports.h"

#include <inttypes.h>

enum {
    MOST_FAILURES_SHOWN = 2,
    DETAIL_COLUMN = 12,
};

/* The names of the plan's checks at these indices. */
static const char *name_checks(struct report *report, const struct plan *plan, const size_t *checks,
                               size_t count, cJSON *list)
{
    struct name_list names = {0};
    for (size_t i = 0; i < count; i++) {
        name_list_add(&names, plan_check(plan, checks[i])->name);
        result_append_text(list, plan_check(plan, checks[i])->name);
    }
    return report_keep(report, name_list_take(&names));
}

static void report_before(struct report *report, const struct repair *repair)
{
    const struct rig *rig = repair->config.rig;
    enum check_status *statuses = arena_alloc(&report->scratch, rig->check_count, sizeof *statuses);
    for (size_t column = 0; column < rig->check_count; column++)
        statuses[column] = examination_result(repair->before, column)->status;
    add_statuses(report->json, "checks", rig, statuses);
    print_gap(report);
    advise(report, report->json, STYLE_PLAIN, "As it is, the card %s.",
           spell_statuses(report, rig, statuses));
    if (repair->misses_ports)
        advise(report, report->json, STYLE_PLAIN,
               "It should answer at %s alone and with no conflict. Its ports are: %s.",
               spell_set(report, byte_set_list, repair->config.ports),
               spell_set(report, byte_set_list, &repair->answered));
    for (size_t column = 0; column < rig->check_count; column++) {
        if (statuses[column] == CHECK_NOT_RUN)
            advise(report, report->json, STYLE_WARNING,
                   "The check %s could not be run, so nothing here is judged by it: %s.",
                   rig_check(rig, column)->name,
                   examination_result(repair->before, column)->reason);
    }
}

/* The question with the fix's edits after its own arguments, and then `more`. */
static struct query with_edits(struct query base, const struct fix *fix, struct argument *more,
                               struct arena *arena)
{
    struct query query = {.question = base.question};
    struct argument **end = &query.arguments;
    for (const struct argument *given = base.arguments; given; given = given->next)
        end = argument_insert(end, given->option, given->value, arena);
    for (size_t i = 0; i < fix->count; i++) {
        struct edit edit;
        if (edit_parse(fix->edits[i], &edit, &(struct diag){0}))
            end = argument_insert(end, edit_verb(edit.kind), edit.operands, arena);
    }
    *end = more;
    return query;
}

static void report_command(struct report *report, cJSON *entry, const char *key, const char *words,
                           struct query query)
{
    result_add_text(entry, key, report_keep(report, shell_spell_for_json(&query)));
    print(report, "%s\n", words);
    print(report, "  %s\n", report_keep(report, shell_spell(&query, SYSTEM_SHELL)));
}

static void add_steps(cJSON *entry, const struct netlist *netlist, const struct fix *fix)
{
    cJSON *steps = cJSON_AddArrayToObject(entry, "steps");
    for (size_t i = 0; i < fix->count; i++) {
        const struct fix_step *step = &fix->steps[i];
        cJSON *object = result_append_object(steps);
        result_add_text(object, "edit", fix->edits[i]);
        result_append_pins(result_list(object, "pins"), netlist, step->worked.pins,
                           step->worked.count);
        result_append_pins(result_list(object, "joined"), netlist, step->joined.pins,
                           step->joined.count);
        result_append_pins(result_list(object, "apart"), netlist, step->apart.pins,
                           step->apart.count);
    }
}

/* Those that the plan does not accept. Returns how many. */
static size_t report_warnings(struct report *report, cJSON *entry,
                              const struct examination *examination)
{
    struct digest digest = digest_matrix(examination->matrix);
    cJSON *list = cJSON_AddArrayToObject(entry, "warnings");
    size_t count = 0;
    while (count < digest.warning_count && !digest.warnings[count].accepted)
        result_append_text(list, digest.warnings[count++].text);
    digest.warning_count = count;
    print_digest_warnings(report, &digest);
    digest_finish(&digest);
    return count;
}

static void report_unchosen(struct report *report, cJSON *entry, const struct plan *plan,
                            const struct fix *fix)
{
    const char *broken =
        name_checks(report, plan, fix->broken, fix->broken_count, result_list(entry, "breaks"));
    const char *unmended = name_checks(report, plan, fix->unmended, fix->unmended_count,
                                       result_list(entry, "leaves_failing"));
    if (*broken || *unmended)
        print_gap(report);
    if (*broken)
        advise(report, entry, STYLE_ERROR,
               "This fix breaks what --checks left out. These pass now, and would fail: %s.",
               broken);
    if (*unmended)
        advise(report, entry, STYLE_WARNING,
               "Of the checks that --checks left out, these fail with it and without it: %s.",
               unmended);
}

/* Returns whether there is anything against it. */
static bool report_fix(struct report *report, const struct repair *repair, size_t index,
                       struct query check, struct query copy)
{
    const struct rig *rig = repair->config.rig;
    const struct fix *fix = &repair->fixes[index];
    cJSON *entry = result_append_object(result_list(report->json, "fixes"));
    result_add_texts(entry, "edits", fix->edits, fix->count);
    result_list(entry, "advice");
    add_steps(entry, rig->computer.netlist, fix);
    if (!fix->count)
        return report_warnings(report, entry, repair->before);
    struct strbuf edits = {0};
    for (size_t i = 0; i < fix->count; i++)
        strbuf_printf(&edits, "%s%s", i ? "; " : "", fix->edits[i]);
    print_gap(report);
    print_wrapped(report, STYLE_BOLD, 0, "%s: %s", index ? "Or instead" : "The fix",
                  arena_take(&report->scratch, &edits));
    print_gap(report);
    report_fix_steps(report, entry, rig->computer.netlist, fix);
    size_t warnings = report_warnings(report, entry, fix->examination);
    report_unchosen(report, entry, rig->plan, fix);
    struct argument as = {"as", "fixed", NULL};
    struct argument folder = {"output", "my-board", &as};
    print_gap(report);
    report_command(report, entry, "check",
                   "To try it before you solder:", with_edits(check, fix, NULL, &report->scratch));
    report_command(report, entry, "copy", "To save the mended card as your own:",
                   with_edits(copy, fix, &folder, &report->scratch));
    return warnings || fix->broken_count;
}

static void report_extent(struct report *report, const struct repair *repair)
{
    cJSON *search = cJSON_AddObjectToObject(report->json, "search");
    result_add_count(search, "screened", repair->screened);
    result_add_count(search, "simulated", repair->simulated);
    result_add_count(search, "most_edits", repair->deepest);
    result_add_count(search, "effort", repair->config.effort);
    cJSON_AddBoolToObject(search, "ran_out", repair->ran_out);
    if (!repair->deepest)
        return;
    print_gap(report);
    advise(report, report->json, STYLE_PLAIN,
           "The search went as far as %zu edit%s. It screened %" PRIu64
           " wirings by their truth tables, and simulated %" PRIu64 ".",
           repair->deepest, plural(repair->deepest), repair->screened, repair->simulated);
    size_t count = repair->fixes[0].count;
    if (repair->lacks_relay || (repair->fix_count && count == 1))
        return;
    advise(report, report->json, STYLE_PLAIN, "%s It did not try every wiring, so %s.%s",
           repair->fix_count ? "It found no shorter fix, and no edit of this one can be left out."
           : repair->ran_out ? "Then it had done all the work that it is allowed."
                             : "Then nothing was left that showed any promise.",
           repair->fix_count ? "a shorter one may exist" : "a fix may still exist",
           repair->config.effort < FIX_MOST_EFFORT
               ? arena_format(&report->scratch, " --effort %u searches further.",
                              repair->config.effort < 10 ? 10 : FIX_MOST_EFFORT)
               : "");
}

static void report_function_kept(struct report *report, const struct repair *repair)
{
    if (repair->config.rig->plan->path)
        return;
    if (byte_set_count(&repair->rightful))
        advise(report, report->json, STYLE_PLAIN,
               "With no plan to say what the card is for, it must go on doing what it does "
               "now at %s.%s",
               spell_set(report, byte_set_list, &repair->rightful),
               repair->config.ports ? "" : " If those are not its ports, give --ports.");
    else if (repair->is_deaf)
        advise(report, report->json, STYLE_WARNING,
               "The card answers nowhere and has no plan, so sideport can only guess what "
               "it is meant to do. Hold any fix against its design.%s",
               repair->config.ports ? "" : " --ports says where it should answer.");
}

static void report_failures(struct report *report, const char *name,
                            const struct check_result *result)
{
    print_gap(report);
    print_wrapped(report, STYLE_ERROR, 0, "%s still fails", name);
    for (size_t i = 0; i < result->failure_count && i < MOST_FAILURES_SHOWN; i++) {
        cJSON *entry = result_append_object(result_list(report->json, "failures"));
        result_add_text(entry, "check", name);
        result_add_text(entry, "expected", result->failures[i].expected);
        result_add_text(entry, "observed", result->failures[i].observed);
        print_beside(report, STYLE_DIM, DETAIL_COLUMN, "  expected", result->failures[i].expected);
        print_styled(report, STYLE_DIM, "%-*s", DETAIL_COLUMN, "  observed");
        print_paragraphs(report, STYLE_PLAIN, DETAIL_COLUMN, result->failures[i].observed);
    }
}

static void report_absent_parts(struct report *report, const struct repair *repair)
{
    const struct netlist *netlist = repair->config.rig->computer.netlist;
    struct name_list names = {0};
    for (size_t i = 0; i < netlist->absent_count; i++) {
        const struct component *part = &netlist->absent[i].component;
        if (repair->lacks_relay && part->part->kind == PART_RELAY)
            advise(report, report->json, STYLE_PLAIN,
                   "No relay is fitted at %s, and no cut or jumper can take the place of "
                   "one. Say which relay you will fit, as in --value %s=%s.",
                   part->ref, part->ref, part->part->type);
        else if (netlist->absent[i].why == ABSENT_NOT_FITTED)
            name_list_add(&names, part->ref);
    }
    const char *refs = report_keep(report, name_list_take(&names));
    if (!repair->lacks_relay)
        advise(report, report->json, STYLE_PLAIN,
               "Cuts and jumpers cannot make up for a part that is missing, of the wrong "
               "type or value, or too slow. Try another with --value, or a new one with "
               "--add, and search again.%s",
               *refs ? arena_format(&report->scratch, " Not fitted: %s.", refs) : "");
}

static void report_reasons(struct report *report, const struct repair *repair)
{
    const struct byte_set *asked = repair->config.ports;
    if (repair->ports_defy_plan) {
        advise(report, report->json, STYLE_PLAIN,
               "The plan asks for other ports than --ports does, so no wiring can satisfy "
               "both. Change the plan, or leave its check of the ports out with --checks.");
        return;
    }
    report_absent_parts(report, repair);
    if (repair->misses_ports && !repair->lacks_relay)
        advise(report, report->json, STYLE_PLAIN,
               "The card may lack the spare gates and inputs to answer at %s alone, or the "
               "computer may use a port there.",
               spell_set(report, byte_set_list, asked));
    if (!asked && !repair->config.rig->plan->path && !byte_set_count(&repair->rightful) &&
        byte_set_count(&repair->answered))
        advise(report, report->json, STYLE_PLAIN,
               "Each port of the card is in conflict. Say where it should be, with --ports.");
}

static void report_no_fix(struct report *report, const struct repair *repair)
{
    const struct rig *rig = repair->config.rig;
    cJSON *list = result_list(report->json, "still_failing");
    struct query others = {0};
    struct strbuf names = {0};
    bool could_help = false;
    for (size_t column = 0; column < rig->check_count; column++) {
        const char *name = rig_check(rig, column)->name;
        const struct check_result *result = examination_result(repair->nearest, column);
        if (result->status == CHECK_FAIL) {
            result_append_text(list, name);
            report_failures(report, name, result);
        } else {
            strbuf_printf(&names, "%s%s", names.length ? "," : "", name);
            could_help |= examination_result(repair->before, column)->status == CHECK_FAIL;
        }
    }
    const char *passable = arena_take(&report->scratch, &names);
    argument_insert(&others.arguments, "checks", passable, &report->scratch);
    print_gap(report);
    report_reasons(report, repair);
    if (!could_help || !cJSON_GetArraySize(list))
        return;
    result_add_text(report->json, "could_pass", passable);
    print(report, "Some edits made the other checks pass. To search for those alone, add:\n");
    print(report, "  %s\n", report_keep(report, shell_spell(&others, SYSTEM_SHELL)));
}

/* ", and its ports are 40-4F", where that has been looked at. */
static const char *spell_ports_after(struct report *report, const struct repair *repair)
{
    const struct examination *after = repair->fixes[0].examination;
    struct byte_set ports = repair->config.ports ? *repair->config.ports : (struct byte_set){0};
    for (size_t column = 0; column < after->rig.check_count; column++) {
        const struct port_survey *survey = examination_result(after, column)->survey;
        if (!survey || survey->not_judged_count)
            continue;
        byte_set_join(&ports, &survey->write);
        byte_set_join(&ports, &survey->read);
    }
    if (!byte_set_count(&ports))
        return "";
    return arena_format(&report->scratch, ", and its port%s %s",
                        byte_set_count(&ports) == 1 ? " is" : "s are",
                        spell_set(report, byte_set_list, &ports));
}

/* A sentence to end the verdict; empty if each check was run. */
static const char *spell_not_run(struct report *report, const struct examination *examination)
{
    struct name_list names = {0};
    for (size_t column = 0; column < examination->rig.check_count; column++) {
        if (examination_result(examination, column)->status == CHECK_NOT_RUN)
            name_list_add(&names, rig_check(&examination->rig, column)->name);
    }
    const char *listed = report_keep(report, name_list_take(&names));
    return *listed ? arena_format(&report->scratch, " Not run, and so not judged: %s.", listed)
                   : "";
}

static void report_outcome(struct report *report, const struct repair *repair, bool has_doubt)
{
    const struct rig *rig = repair->config.rig;
    size_t count = repair->fixes[0].count;
    const char *checks = rig->check_count < rig->plan->check_count ? "the chosen checks"
                         : rig->plan->path                         ? "the checks"
                                                                   : "the default checks";
    const char *not_run =
        spell_not_run(report, count ? repair->fixes[0].examination : repair->before);
    if (*not_run)
        checks = arena_format(&report->scratch, "%s that could be run", checks);
    enum style style = has_doubt || *not_run ? STYLE_WARNING : STYLE_GOOD;
    const char *doubt = has_doubt ? " The warnings in this report cast doubt on that pass." : "";
    print_gap(report);
    if (!repair->fix_count)
        conclude(report, STYLE_ERROR, "No fix was found.");
    else if (!count)
        conclude(report, style, "The card passes %s already, so no fix was sought.%s%s", checks,
                 not_run, doubt);
    else
        conclude(report, style, "With %zu edit%s the card passes %s in a full simulation%s.%s%s",
                 count, plural(count), checks, spell_ports_after(report, repair), not_run, doubt);
}

void report_repair(struct report *report, struct heading heading, const struct repair *repair,
                   struct query check, struct query copy)
{
    const struct rig *rig = repair->config.rig;
    report_card(report, heading);
    report_plan(report, rig);
    report_before(report, repair);
    if (repair->deepest)
        report_function_kept(report, repair);
    result_list(report->json, "fixes");
    result_list(report->json, "still_failing");
    result_list(report->json, "failures");
    bool has_doubt = false;
    for (size_t i = 0; i < repair->fix_count; i++)
        has_doubt |= report_fix(report, repair, i, check, copy);
    if (!repair->fix_count)
        report_no_fix(report, repair);
    report_extent(report, repair);
    report_rig_assumptions(report, rig);
    report_outcome(report, repair, has_doubt);
}
