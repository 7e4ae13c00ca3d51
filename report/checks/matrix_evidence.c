/* What `check --evidence` adds: each revision's verdicts and findings, and what shows each. */
#include "report/checks/rig.h"

#include "verify/dial/dial.h"
#include "verify/ports/ports.h"
#include "verify/timing/timing.h"

#include <string.h>

/* One check on one revision. */
struct spot {
    const struct check_info *check;
    const struct matrix_cell *cell;
    struct exhibit exhibit;
};

static struct spot spot_at(const struct matrix *matrix, const struct matrix_row *row, size_t column)
{
    const struct check_result *result = &row->cells[column].result;
    struct spot spot = {rig_check(matrix->rig, column),
                        &row->cells[column],
                        {row->specimen.netlist, .about = result->repeat}};
    enum check_method method = spot.check->method;
    spot.exhibit.runs_code =
        method == METHOD_INSTRUCTIONS || method == METHOD_SOFTWARE || method == METHOD_DIAL;
    if (result->survey)
        spot.exhibit.staging = &result->survey->staging;
    else if (result->margins)
        spot.exhibit.staging = &result->margins->staging;
    return spot;
}

/* The pins that select the chips which answer its last cycle. */
static struct finding_site site_of(const struct port_survey *survey,
                                   const struct rehearsal *rehearsal)
{
    if (!survey || !rehearsal || !rehearsal->count)
        return (struct finding_site){0};
    struct bus_action last = rehearsal->actions[rehearsal->count - 1];
    return cycle_is_io(last.kind) ? ports_site(survey, SPACE_IO, last.address & UINT8_MAX)
                                  : ports_site(survey, SPACE_MEMORY, last.address >> 8);
}

/* For code that fails at no pin: a call's suspects, what the check looks at, or the board's probes.
 */
static void add_likely_pins(const struct spot *spot, cJSON *pins)
{
    const struct check_call *call = spot->cell->result.call;
    const struct call_cause *cause = call ? call->cause : NULL;
    const struct netlist *netlist = spot->exhibit.netlist;
    if (cause && cause->suspect_count) {
        for (size_t i = 0; i < cause->suspect_count; i++)
            result_append_text(pins, cause->suspects[i]->ref);
        return;
    }
    const struct query *run = spot->exhibit.about;
    for (const struct argument *given = run ? run->arguments : NULL; given; given = given->next) {
        if (given->option && strcmp(given->option, "probe") == 0)
            result_append_text(pins, given->value);
    }
    if (pins->child || !netlist)
        return;
    for (size_t i = 0; i < netlist->probe_count; i++)
        result_append_text(pins, netlist->probes[i]);
}

/* A survey or an analysis that passes is shown by a cycle that the card answers, or the tightest.
 */
static struct check_failure example_of(const struct check_result *result, struct arena *arena)
{
    const struct timing_check *least =
        result->margins ? timing_tightest(result->margins, NULL) : NULL;
    if (least)
        return (struct check_failure){
            .pins = &least->at, .pin_count = 1, .rehearsal = &least->rehearsal};
    if (!result->survey || !result->survey->use_count)
        return (struct check_failure){0};
    const struct port_use *use = result->survey->uses;
    struct rehearsal rehearsal =
        ports_rehearsal_both(result->survey, use->in_memory ? SPACE_MEMORY : SPACE_IO,
                             byte_set_first(use->in_memory ? &use->highs : &use->ports));
    return (struct check_failure){.pins = use->site.pins,
                                  .pin_count = use->site.pin_count,
                                  .rehearsal = arena_copy(arena, &rehearsal, 1, sizeof rehearsal)};
}

static void add_shown(struct report *report, cJSON *object, const struct spot *spot,
                      const struct check_failure *failure)
{
    const struct exhibit *exhibit = &spot->exhibit;
    const struct netlist *netlist = exhibit->netlist;
    const char *revision = netlist ? netlist->revision : NULL;
    struct evidence evidence = {
        netlist,
        arena_format(&report->scratch, "The check %s%s%s", spot->check->name,
                     revision ? " on revision " : "", revision ? revision : ""),
        failure->pins, failure->pin_count, .time = exhibit->runs_code ? failure->time : 0};
    if (exhibit->runs_code)
        evidence.query = failure->repeat ? failure->repeat : exhibit->about;
    else if (failure->rehearsal)
        evidence.query = exhibit_play(report, exhibit, failure->rehearsal);
    struct finding_site site = site_of(spot->cell->result.survey, failure->rehearsal);
    if (!failure->pin_count) {
        evidence.pins = site.pins;
        evidence.pin_count = site.pin_count;
    }
    cJSON *pins = add_evidence(report, object, evidence);
    if (!failure->pin_count && exhibit->runs_code)
        add_likely_pins(spot, pins);
}

static void add_cell(struct report *report, cJSON *entry, const struct spot *spot)
{
    static const char *const outcomes[OUTCOME_COUNT] = {
        "pass", "partial", "known_failure", "failure", "unexpected_pass", "not_run"};
    const struct check_result *result = &spot->cell->result;
    result_add_text(entry, "check", spot->check->name);
    result_add_text(entry, "note", spot->check->note);
    result_add_text(entry, "outcome", outcomes[spot->cell->outcome]);
    result_add_text(entry, "mark", outcome_mark(spot->cell->outcome));
    result_add_text(entry, "reason", result->reason ? result->reason : spot->cell->known);
    cJSON *failures = cJSON_AddArrayToObject(entry, "failures");
    for (size_t i = 0; i < result->failure_count; i++) {
        cJSON *failure = result_append_object(failures);
        result_add_text(failure, "expected", result->failures[i].expected);
        result_add_text(failure, "observed", result->failures[i].observed);
        result_add_text(failure, "why", report_keep(report, spell_why(result, i)));
        result_add_text(failure, "instruction", result->failures[i].instruction);
        add_guessed_parts(report, failure, spot->exhibit.netlist,
                          arena_format(&report->scratch, "%s %s", result->failures[i].expected,
                                       result->failures[i].observed));
        add_shown(report, failure, spot, &result->failures[i]);
    }
    result_add_texts(entry, "notes", result->notes, result->note_count);
    cJSON *doubts = cJSON_AddArrayToObject(entry, "doubts");
    for (size_t i = 0; i < result->finding_count && !spot->cell->only_warned; i++) {
        if (check_finding_casts_doubt(&result->findings[i]))
            result_append_text(doubts, result->findings[i].message);
    }
    struct check_failure first =
        result->failure_count ? result->failures[0] : example_of(result, &report->scratch);
    add_shown(report, entry, spot, &first);
}

/* Of the row as if it were the whole matrix. */
static struct summary summarise_row(struct report *report, const struct matrix *matrix,
                                    struct matrix_row *row)
{
    static const struct {
        enum outcome outcome;
        enum tone tone;
        const char *one, *several;
    } gravest_first[] = {
        {OUTCOME_FAILURE, TONE_BAD, "failure", "failures"},
        {OUTCOME_UNEXPECTED_PASS, TONE_BAD, "surprise", "surprises"},
        {OUTCOME_KNOWN_FAILURE, TONE_WARN, "known failure", "known failures"},
        {OUTCOME_PARTIAL_PASS, TONE_DOUBT, "in doubt", "in doubt"},
        {OUTCOME_NOT_RUN, TONE_DOUBT, "not run", "not run"},
        {OUTCOME_PASS, TONE_GOOD, "passed", "passed"},
    };
    struct matrix alone = {matrix->rig, matrix->rules, row, .row_count = 1};
    for (size_t column = 0; column < matrix->rig->check_count; column++)
        alone.counts[row->cells[column].outcome]++;
    size_t at = 0;
    while (at + 1 < ARRAY_LENGTH(gravest_first) && !alone.counts[gravest_first[at].outcome])
        at++;
    size_t count = alone.counts[gravest_first[at].outcome];
    struct digest digest = digest_matrix(&alone);
    struct summary summary = {
        gravest_first[at].tone,
        arena_format(&report->scratch, "%zu %s", count,
                     count == 1 ? gravest_first[at].one : gravest_first[at].several),
        arena_strdup(&report->scratch, digest.tally)};
    digest_finish(&digest);
    return summary;
}

#define NO_COLUMN SIZE_MAX /* for lint, which runs beside the checks */

/* A revision's findings, each once, and for each the column of the check that shows it. */
struct distinct {
    struct check_finding *findings;
    size_t *columns;
    size_t count;
};

static void gather(struct distinct *all, const struct check_finding *finding, size_t column,
                   struct arena *arena)
{
    for (size_t i = 0; i < all->count; i++) {
        struct check_finding *kept = &all->findings[i];
        if (!check_findings_alike(kept, finding))
            continue;
        /* Of what is there from the start, lint's words also say what to do. */
        if (!finding->occurrence && kept->occurrence && kept->occurrence->time <= 0)
            kept->message = finding->message;
        if (column != NO_COLUMN && !finding->accepted)
            kept->accepted = NULL;
        return;
    }
    size_t count = all->count;
    *ARENA_PUSH(arena, all->columns, count) = column == NO_COLUMN ? 0 : column;
    *ARENA_PUSH(arena, all->findings, all->count) = *finding;
}

static void add_findings_of_row(struct report *report, cJSON *entry, const struct matrix *matrix,
                                const struct matrix_row *row)
{
    struct arena *arena = &report->scratch;
    struct distinct all = {0};
    size_t not_run = 0;
    for (size_t column = 0; column < matrix->rig->check_count; column++) {
        const struct check_result *result = &row->cells[column].result;
        not_run += result->status == CHECK_NOT_RUN;
        for (size_t i = 0; i < result->finding_count; i++)
            gather(&all, &result->findings[i], column, arena);
    }
    const struct lint_result *wiring = row->specimen.wiring;
    for (size_t i = 0; wiring && i < wiring->count; i++) {
        struct check_finding finding = check_finding_linted(&wiring->findings[i], arena);
        gather(&all, &finding, NO_COLUMN, arena);
    }
    struct summary summary = summarise_findings(report, all.findings, all.count);
    if (not_run)
        summary.sentence =
            arena_format(arena, "%s %zu check%s could not be run, and might find more.",
                         summary.sentence, not_run, plural(not_run));
    if (not_run && summary.tone == TONE_GOOD)
        summary = (struct summary){TONE_DOUBT, "Not all judged", summary.sentence};
    add_summary(entry, summary);
    cJSON *notices = cJSON_AddArrayToObject(entry, "notices");
    for (size_t i = 0; i < all.count; i++) {
        struct spot spot = spot_at(matrix, row, all.columns[i]);
        append_notice(report, notices, &spot.exhibit, &all.findings[i]);
    }
}

void report_matrix_evidence(struct report *report, const struct matrix *matrix)
{
    cJSON *revisions = cJSON_AddArrayToObject(report->json, "revisions");
    const char *own = matrix->rig->computer.netlist->revision;
    for (size_t i = 0; i < matrix->row_count; i++) {
        struct matrix_row *row = &matrix->rows[i];
        cJSON *entry = result_append_object(revisions);
        result_add_text(entry, "name", row->name);
        cJSON_AddBoolToObject(entry, "chosen", !own || strcmp(own, row->name) == 0);
        add_summary(entry, summarise_row(report, matrix, row));
        cJSON *cells = cJSON_AddArrayToObject(entry, "cells");
        for (size_t column = 0; column < matrix->rig->check_count; column++) {
            struct spot spot = spot_at(matrix, row, column);
            add_cell(report, result_append_object(cells), &spot);
        }
        add_findings_of_row(report, cJSON_AddObjectToObject(entry, "found"), matrix, row);
    }
}
