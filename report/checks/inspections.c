/* What the owner of a card saw, and what to look at next. */
#include "report/checks/bench.h"

#include <math.h>
#include <string.h>

#define STEP_INDENT 5

/* "3.9k", as --saw takes it. */
static const char *spell_compactly(struct report *report, double value, const char *unit)
{
    struct short_text text = format_value(value, unit);
    char *space = strchr(text.text, ' ');
    if (space)
        memmove(space, space + 1, strlen(space));
    return arena_strdup(&report->scratch, text.text);
}

static const char *spell_volts(struct report *report, double volts, unsigned decimals)
{
    return arena_format(&report->scratch, "%sV", format_fixed(volts, decimals).text);
}

/* Of a resistance or a diode test. */
static const char *spell_unpowered(struct report *report, enum inspection_kind kind, double value)
{
    if (value >= (kind == INSPECTION_DIODE ? OVER_RANGE_VOLTS : OVER_RANGE_OHMS))
        return OVER_RANGE;
    if (kind == INSPECTION_DIODE)
        return spell_volts(report, fmax(value, 0), 2);
    return spell_compactly(report, value < 1 ? 0 : round_to_two_digits(value), "ohm");
}

/* What a reading was taken to be, where its spelling leaves that unsaid. */
static const char *describe_reading(struct report *report, const struct inspection *inspection)
{
    if (inspection->kind == INSPECTION_METER || inspection->kind == INSPECTION_PROBE)
        return describe_state(report, &inspection->state);
    if (inspection->kind == INSPECTION_VALUE)
        return "as marked on the part";
    if (strchr(inspection->name, '@'))
        return NULL;
    if (inspection->kind == INSPECTION_DIODE)
        return "a diode test";
    return inspection->kind == INSPECTION_RESISTANCE ? "a resistance" : NULL;
}

/* Where an observation says less than its owner may think; else NULL. */
static const char *remark_on(struct report *report, const struct diagnosis *diagnosis, size_t index)
{
    const struct observation *observation = &diagnosis->config.observations[index];
    const struct inspection *inspection = &observation->inspection;
    const struct prediction *sound = &diagnosis->unpowered[index];
    enum inspection_kind kind = inspection->kind;
    if (kind == INSPECTION_VALUE && !diagnosis_part(diagnosis, inspection->subjects[0]))
        return arena_format(&report->scratch,
                            "%s is not in the simulation, so its marking explains nothing. "
                            "`sideport boards` with the board's name says why.",
                            inspection->subjects[0]);
    if (sound->certainty != CERTAIN)
        return NULL;
    if (kind == INSPECTION_CONTINUITY && !observation->yes && sound->low > 0 &&
        sound->value < OVER_RANGE_OHMS)
        return arena_format(&report->scratch,
                            "%s=%s means only that a tester does not beep. A good card has about "
                            "%s there. If your meter shows no resistance at all on its highest "
                            "range, write %s=" OVER_RANGE ".",
                            inspection->name, observation->answer,
                            spell_unpowered(report, INSPECTION_RESISTANCE, sound->value),
                            inspection->name);
    if (kind == INSPECTION_CONTINUITY || !sound->hangs_on_meter)
        return NULL;
    return arena_format(&report->scratch,
                        "Between %s and %s, a meter's current may also pass through chips or "
                        "junctions. So a good card may show anything from %s to %s there. To "
                        "be sure of one part, lift one of its legs and measure it alone.",
                        inspection->subjects[0], inspection->subjects[1],
                        spell_unpowered(report, kind, sound->low),
                        spell_unpowered(report, kind, sound->high));
}

void report_evidence(struct report *report, struct heading heading,
                     const struct diagnosis *diagnosis)
{
    const struct diagnosis_config *config = &diagnosis->config;
    report_revisions(report, heading, diagnosis->base_count);
    struct strbuf seen = {0};
    for (size_t i = 0; i < config->observation_count; i++) {
        const struct observation *observation = &config->observations[i];
        const char *reading = describe_reading(report, &observation->inspection);
        strbuf_printf(&seen, "%s%s=%s%s%s", i ? "; " : "", observation->inspection.name,
                      observation->answer, reading ? ", " : "", reading ? reading : "");
    }
    print_beside(report, STYLE_PLAIN, sizeof "You saw:", "You saw:",
                 seen.length ? arena_take(&report->scratch, &seen) : "nothing yet");
    cJSON *remarks = cJSON_AddArrayToObject(report->json, "remarks");
    for (size_t i = 0; i < config->observation_count; i++) {
        const char *remark = remark_on(report, diagnosis, i);
        if (remark) {
            print_beside(report, STYLE_WARNING, sizeof "You saw:", "Note:", remark);
            result_append_text(remarks, remark);
        }
    }
    cJSON_AddArrayToObject(report->json, "notes");
}

/* "joined" or "3.4V"; NULL if it might be any. */
static const char *spell_answer(struct report *report, const struct diagnosis *diagnosis,
                                const struct prediction *prediction)
{
    const struct inspection *inspection = &diagnosis->next.inspection;
    if (prediction->certainty != CERTAIN)
        return NULL;
    switch (inspection->kind) {
    case INSPECTION_METER:
        return spell_volts(report, prediction->value, 1);
    case INSPECTION_RESISTANCE:
    case INSPECTION_DIODE:
        return spell_unpowered(report, inspection->kind, prediction->value);
    case INSPECTION_PROBE:
        return probe_level_name(prediction->level);
    case INSPECTION_SELFTEST:
        return prediction->text;
    case INSPECTION_VALUE: {
        const struct part *part = diagnosis_part(diagnosis, inspection->subjects[0])->part;
        return prediction->value == 0 && marked_unit(part) != UNIT_OHM
                   ? prediction->text
                   : spell_compactly(report, prediction->value, marked_unit_name(part));
    }
    default:
        return inspection_answer(inspection->kind, prediction->yes);
    }
}

static const char *spell_option(struct report *report, const char *option, const char *value)
{
    struct argument argument = {.option = option, .value = value};
    return report_keep(report, shell_spell(&(struct query){.arguments = &argument}, SYSTEM_SHELL));
}

static void print_answers(struct report *report, const struct diagnosis *diagnosis, bool as_options)
{
    const struct next_step *next = &diagnosis->next;
    struct table table = {.indent = 2};
    size_t undecided = 0;
    for (size_t i = 0; i < next->answer_count; i++) {
        const char *answer = spell_answer(report, diagnosis, &next->answers[i].typical);
        if (!answer) {
            undecided = next->answers[i].count;
            continue;
        }
        if (as_options)
            answer = spell_option(
                report, "saw",
                arena_format(&report->scratch, "%s=%s", next->inspection.name, answer));
        table_row(&table, "%s\t%zu of the %zu %s faults would give this %s", answer,
                  next->answers[i].count, next->weighed, next->is_sample ? "sampled" : "remaining",
                  inspection_answer(next->inspection.kind, true) ? "result" : "reading");
    }
    table_print(report, &table);
    if (undecided)
        print(report, "  The other %zu might give any of these.\n", undecided);
}

static void print_instructions(struct report *report, const struct instructions *instructions)
{
    print_beside(report, STYLE_BOLD, sizeof "Next:", "Next:", instructions->task);
    for (size_t i = 0; i < instructions->step_count; i++) {
        const struct bench_step *step = &instructions->steps[i];
        print_beside(report, STYLE_PLAIN, STEP_INDENT,
                     arena_format(&report->scratch, "  %zu.", i + 1), step->text);
        for (size_t line = 0; line < step->line_count; line++)
            print(report, "%*s%s\n", STEP_INDENT + 4, "", step->lines[line]);
    }
}

/* All that the test can give, where those are few. Of two, the first is the "yes". */
static void add_choices(cJSON *list, enum inspection_kind kind)
{
    if (kind != INSPECTION_SELFTEST && inspection_answer(kind, true)) {
        result_append_text(list, inspection_answer(kind, true));
        result_append_text(list, inspection_answer(kind, false));
    }
    for (enum probe_level level = 0; kind == INSPECTION_PROBE && level < PROBE_LEVEL_COUNT; level++)
        result_append_text(list, probe_level_name(level));
}

static void add_next(struct report *report, const struct diagnosis *diagnosis,
                     const struct instructions *instructions)
{
    const struct next_step *next = &diagnosis->next;
    cJSON *object = cJSON_AddObjectToObject(report->json, "next");
    result_add_text(object, "kind", inspection_kind_name(next->inspection.kind));
    result_add_text(object, "name", next->inspection.name);
    result_add_text(object, "text", instructions->task);
    result_add_count(object, "weighed", next->weighed);
    cJSON_AddBoolToObject(object, "by_cartridge",
                          next->by_cartridge || next->inspection.kind == INSPECTION_SELFTEST);
    cJSON_AddBoolToObject(object, "needs_power", inspection_needs_power(next->inspection.kind));
    cJSON *answers = cJSON_AddArrayToObject(object, "answers");
    for (size_t i = 0; i < next->answer_count; i++) {
        cJSON *entry = result_append_object(answers);
        result_add_text(entry, "answer",
                        spell_answer(report, diagnosis, &next->answers[i].typical));
        result_add_count(entry, "count", next->answers[i].count);
    }
    add_choices(cJSON_AddArrayToObject(object, "choices"), next->inspection.kind);
    const char *const *subjects = next->inspection.subjects;
    size_t place_count = next->inspection.kind >= INSPECTION_SELFTEST ? 0 : subjects[1] ? 2 : 1;
    result_add_texts(object, "places", subjects, place_count);
    cJSON *steps = cJSON_AddArrayToObject(object, "steps");
    for (size_t i = 0; i < instructions->step_count; i++) {
        const struct bench_step *step = &instructions->steps[i];
        cJSON *entry = result_append_object(steps);
        result_add_text(entry, "text", step->text);
        result_add_texts(entry, "lines", step->lines, step->line_count);
    }
}

void report_next_step(struct report *report, const struct diagnosis *diagnosis, bool in_text)
{
    const struct next_step *next = &diagnosis->next;
    if (next->answer_count == 0) {
        cJSON_AddNullToObject(report->json, "next");
        if (diagnosis->group_count > 1)
            print_wrapped(report, STYLE_PLAIN, 0,
                          "\nNo further test at a bench was found that would tell much more.");
        return;
    }
    struct instructions instructions = instruct(report, diagnosis);
    add_next(report, diagnosis, &instructions);
    if (!in_text)
        return;
    print(report, "\n");
    print_instructions(report, &instructions);
    print(report, "Then run this command again, and add what you find:\n");
    print_answers(report, diagnosis, true);
    print_wrapped(report, STYLE_PLAIN, 0, "If you cannot do this test, add %s%s.",
                  spell_option(report, "cannot", next->inspection.name),
                  next->by_cartridge ? "; or --cannot selftest if you cannot run a cartridge" : "");
}

void print_question(struct report *report, const struct diagnosis *diagnosis)
{
    struct instructions instructions = instruct(report, diagnosis);
    print_instructions(report, &instructions);
    print(report, "What to expect:\n");
    print_answers(report, diagnosis, false);
    if (diagnosis->next.by_cartridge)
        print(report, "If you cannot run a cartridge, answer: skip selftest\n");
}
