/* What the owner of a card saw, and what to look at next. */
#include "report/checks/rig.h"

#include <math.h>

/* Appends "after a reset", or "after writing 00 and then 81 to port 1E". */
static void describe_state(const struct card_state *state, struct strbuf *out)
{
    strbuf_append(out, state->count ? "after writing" : "after a reset");
    for (size_t i = 0; i < state->count; i++)
        strbuf_printf(out, "%s %02X", i ? " and then" : "", state->bytes[i]);
    if (state->count)
        strbuf_printf(out, " to port %02X", state->port);
}

void report_evidence(struct report *report, struct heading heading,
                     const struct diagnosis *diagnosis)
{
    report_revisions(report, heading, diagnosis->base_count);
    struct strbuf seen = {0};
    for (size_t i = 0; i < diagnosis->config.observation_count; i++) {
        const struct observation *observation = &diagnosis->config.observations[i];
        strbuf_printf(&seen, "%s%s=%s", i ? "; " : "", observation->inspection.name,
                      observation->answer);
        if (observation->inspection.kind == INSPECTION_METER) {
            strbuf_append(&seen, ", ");
            describe_state(&observation->inspection.state, &seen);
        }
    }
    print_beside(report, STYLE_PLAIN,
                 sizeof "You saw:", "You saw:", arena_take(&report->scratch, &seen));
    cJSON_AddArrayToObject(report->json, "notes");
}

static char *instruct(const struct plan *plan, const struct inspection *inspection)
{
    const char *const *subjects = inspection->subjects;
    if (inspection->kind == INSPECTION_FITTED)
        return must_format("Look whether %s is fitted.", subjects[0]);
    if (inspection->kind == INSPECTION_CONTINUITY)
        return must_format("With the card unplugged, test for continuity between %s and %s.",
                           subjects[0], subjects[1]);
    if (inspection->kind == INSPECTION_CHECK) {
        const char *note = plan_check(plan, inspection->check)->note;
        return must_format("Try the check %s%s%s.", inspection->name, note ? ": " : "",
                           note ? note : "");
    }
    struct strbuf text = {0};
    strbuf_printf(&text, "Measure the voltage at %s ", subjects[0]);
    describe_state(&inspection->state, &text);
    strbuf_append(&text, ".");
    return strbuf_take(&text);
}

/* "joined" or "3.4V", to free; NULL if it might be any. */
static char *spell_answer(enum inspection_kind kind, const struct prediction *prediction)
{
    if (prediction->certainty != CERTAIN)
        return NULL;
    if (kind != INSPECTION_METER)
        return must_strdup(inspection_answer(kind, prediction->yes));
    /* Adding 0 turns the solver's -0.0 into 0.0. */
    double tenths = round(prediction->volts * 10) + 0.0;
    return must_format("%sV", format_fixed(tenths / 10, 1).text);
}

static void answer_row(struct report *report, struct table *table, const struct next_step *next,
                       const char *answer, size_t count)
{
    struct argument seen = {
        .option = "saw",
        .value = arena_format(&report->scratch, "%s=%s", next->inspection.name, answer)};
    const char *spelt =
        report_keep(report, shell_spell(&(struct query){.arguments = &seen}, SYSTEM_SHELL));
    table_row(table, "%s\t%zu of the %zu %s faults would give this %s", spelt, count, next->weighed,
              next->is_sample ? "sampled" : "remaining",
              next->inspection.kind == INSPECTION_METER ? "reading" : "result");
}

static void report_answers(struct report *report, const struct next_step *next, cJSON *list)
{
    struct table table = {.indent = 2};
    size_t undecided = 0;
    for (size_t i = 0; i < next->answer_count; i++) {
        size_t count = next->answers[i].count;
        char *answer = spell_answer(next->inspection.kind, &next->answers[i].typical);
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "answer", answer);
        result_add_count(entry, "count", count);
        if (answer)
            answer_row(report, &table, next, answer, count);
        else
            undecided = count;
        free(answer);
    }
    table_print(report, &table);
    if (undecided)
        print(report, "  The other %zu might give any of these.\n", undecided);
}

void report_next_step(struct report *report, const struct diagnosis *diagnosis)
{
    const struct next_step *next = &diagnosis->next;
    if (next->answer_count == 0) {
        cJSON_AddNullToObject(report->json, "next");
        if (diagnosis->group_count > 1)
            print(report,
                  "\nNo check, meter reading or continuity test was found to tell these apart.\n");
        return;
    }
    const char *text =
        report_keep(report, instruct(diagnosis->config.clinic.rig->plan, &next->inspection));
    cJSON *object = cJSON_AddObjectToObject(report->json, "next");
    result_add_text(object, "kind", inspection_kind_name(next->inspection.kind));
    result_add_text(object, "name", next->inspection.name);
    result_add_text(object, "text", text);
    result_add_count(object, "weighed", next->weighed);
    print(report, "\n");
    print_styled(report, STYLE_BOLD, "Next: ");
    print_wrapped(report, STYLE_PLAIN,
                  sizeof "Next:", "%s Then run this command again, and add what you find:", text);
    report_answers(report, next, cJSON_AddArrayToObject(object, "answers"));
}
