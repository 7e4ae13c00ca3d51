/* The report of `range`. */
#include "report/checks/rig.h"

#include <math.h>
#include <string.h>

enum {
    LABEL_WIDTH = 10,
    MOST_TOLERANCES_SHOWN = 20,
};

struct page {
    struct report *report;
    const struct range *range;
    struct range_repeats repeats;
};

static const char *spell(const struct page *page, double value, const char *unit)
{
    struct arena *scratch = &page->report->scratch;
    if (fabs(value) < 1e-12 || (!*unit && value < 1))
        return arena_format(scratch, "%.3g%s%s", value, *unit ? " " : "", unit);
    if (!*unit)
        return arena_strdup(scratch,
                            format_fixed(value, value < 100 && value != floor(value) ? 1 : 0).text);
    return arena_strdup(scratch, format_value(value, unit).text);
}

static const char *spell_value(const struct page *page, double value)
{
    return spell(page, value, page->range->subject.unit);
}

static void add_number(cJSON *object, const char *key, double number)
{
    result_add_number_if(object, key, number, !isnan(number));
}

/* "from 47 ohm to 1.1 kohm", "up to 10 nF". */
static const char *spell_stretch(const struct page *page, struct range_stretch stretch)
{
    struct arena *scratch = &page->report->scratch;
    if (isnan(stretch.min) && isnan(stretch.max))
        return "at every value tried";
    if (isnan(stretch.min))
        return arena_format(scratch, "up to %s", spell_value(page, stretch.max));
    if (isnan(stretch.max))
        return arena_format(scratch, "from %s up", spell_value(page, stretch.min));
    return arena_format(scratch, "from %s to %s", spell_value(page, stretch.min),
                        spell_value(page, stretch.max));
}

static const char *spell_absence(const struct absent_part *absent)
{
    if (!absent || absent->why == ABSENT_NO_VALUE)
        return "";
    if (absent->why == ABSENT_NOT_FITTED)
        return " It is not fitted now, and each value is tried in its place.";
    return absent->component.nets[0] == NO_INDEX
               ? " Say where it goes with --jumper."
               : " It is tried where the board file guesses that it goes.";
}

static void report_subject(const struct page *page)
{
    struct report *report = page->report;
    const struct range_subject *subject = &page->range->subject;
    const char *doubt = bench_doubt(subject->component);
    result_add_text(report->json, "name", subject->name);
    result_add_text(report->json, "edit", edit_verb(subject->is_figure ? EDIT_SET : EDIT_VALUE));
    result_add_text(report->json, "part", bench_part(subject->component).text);
    result_add_text(report->json, "doubt", doubt);
    result_add_text(report->json, "unit", subject->unit);
    add_number(report->json, "present", subject->present);
    const char *text = arena_format(&report->scratch, "%s is %s%s%s.%s", subject->component->ref,
                                    bench_looks(subject->component).text, doubt ? "; " : "",
                                    doubt ? doubt : "", spell_absence(subject->absent));
    print_gap(report);
    print_wrapped(report, STYLE_PLAIN, 0, "%s", text);
    print_guesses(report, 0, text);
}

/* The part that is varied has no one value, so its own tolerance is shown as a share. */
static const char *spell_end(const struct page *page, const struct tolerance *tolerance,
                             enum extreme end)
{
    struct arena *scratch = &page->report->scratch;
    double value = tolerance->at[end];
    const struct range_subject *subject = &page->range->subject;
    bool is_own = tolerance->kind == TOLERANCE_VALUE && !subject->is_figure
                      ? text_starts_with(tolerance->name, subject->name) &&
                            strchr(":", tolerance->name[strlen(subject->name)])
                      : strcmp(tolerance->name, subject->name) == 0;
    if (!is_own)
        return spell(page, tolerance->kind == TOLERANCE_GAIN ? round(value) : value,
                     tolerance->unit);
    double percent = 100 * (value / tolerance->at[EXTREME_NONE] - 1);
    return arena_format(scratch, "%+.3g %%", percent);
}

static const char *spell_meaning(const struct page *page, const struct tolerance *tolerance)
{
    static const char *const meanings[TOLERANCE_KIND_COUNT] = {
        [TOLERANCE_VALUE] = "the part's value",
        [TOLERANCE_COIL] = "the coil's resistance",
        [TOLERANCE_PICK_UP] = "what the relay needs to pull in",
        [TOLERANCE_SOURCE] = "a weak or strong high",
        [TOLERANCE_SINK] = "a weak or strong low",
        [TOLERANCE_THRESHOLD] = "where its inputs switch",
        [TOLERANCE_SUPPLY] = "the supply",
    };
    if (tolerance->kind == TOLERANCE_SINK && tolerance->amps > 0)
        return arena_format(&page->report->scratch, "a weak (%s at most) or strong low",
                            spell(page, tolerance->amps, "A"));
    if (tolerance->kind != TOLERANCE_GAIN)
        return meanings[tolerance->kind];
    return arena_format(&page->report->scratch, "the current gain at %s mA",
                        format_fixed(tolerance->amps * 1e3, tolerance->amps < 1e-2 ? 3 : 0).text);
}

static void report_tolerances(const struct page *page)
{
    static const char *const bases[] = {"data sheet", "low end assumed", "high end assumed",
                                        "assumed"};
    const struct tolerances *tolerances = &page->range->spread.tolerances;
    cJSON *list = cJSON_AddArrayToObject(page->report->json, "tolerances");
    struct table table = {.heading = "Tolerance\tLow\tHigh\tFrom\tIs"};
    for (size_t i = 0; i < tolerances->count; i++) {
        const struct tolerance *tolerance = &tolerances->items[i];
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "name", tolerance->name);
        result_add_text(entry, "low", spell_end(page, tolerance, EXTREME_LOW));
        result_add_text(entry, "high", spell_end(page, tolerance, EXTREME_HIGH));
        cJSON_AddBoolToObject(entry, "assumed", tolerance->assumed != 0);
        if (i < MOST_TOLERANCES_SHOWN)
            table_row(&table, "%s\t%s\t%s\t%s\t%s", tolerance->name,
                      spell_end(page, tolerance, EXTREME_LOW),
                      spell_end(page, tolerance, EXTREME_HIGH),
                      bases[tolerance->assumed >> EXTREME_LOW], spell_meaning(page, tolerance));
    }
    print_gap(page->report);
    table_print(page->report, &table);
    print_rest_count(page->report, tolerances->count, MOST_TOLERANCES_SHOWN);
}

static struct query repeat_of(const struct page *page, const struct range_stop *stop)
{
    struct arena *scratch = &page->report->scratch;
    struct query query = {.question = stop->check ? "check" : "lint"};
    struct argument **end = &query.arguments;
    for (const struct argument *given = stop->check ? page->repeats.check : page->repeats.lint;
         given; given = given->next)
        end = argument_insert(end, given->option, given->value, scratch);
    for (size_t i = 0; i < stop->edit_count; i++) {
        struct edit edit;
        if (edit_parse(stop->edits[i], &edit, &(struct diag){0}))
            end = argument_insert(end, edit_verb(edit.kind), edit.operands, scratch);
    }
    if (stop->check)
        argument_insert(end, "checks", stop->check, scratch);
    return query;
}

/* "with Q1.gain, R2 low and +12V high". */
static const char *spell_corner(const struct page *page, const struct range_stop *stop)
{
    const struct tolerances *tolerances = &page->range->spread.tolerances;
    struct strbuf text = {0};
    for (enum extreme end = EXTREME_LOW; end < EXTREME_COUNT; end++) {
        struct name_list names = {.most = MOST_TOLERANCES_SHOWN};
        for (size_t i = 0; i < tolerances->count; i++) {
            if (stop->extremes[i] == end)
                name_list_add(&names, tolerances->items[i].name);
        }
        const char *listed = report_keep(page->report, name_list_take(&names));
        if (names.count)
            strbuf_printf(&text, "%s %s %s", text.length ? ", and" : "with", listed,
                          end == EXTREME_LOW ? "low" : "high");
    }
    if (!text.length)
        strbuf_append(&text, "with typical parts");
    return arena_take(&page->report->scratch, &text);
}

/* A check gives a line to each thing that it saw. */
static const char *run_together(const struct page *page, const char *lines)
{
    char *text = arena_strdup(&page->report->scratch, lines);
    for (char *end = strchr(text, '\n'); end; end = strchr(end, '\n'))
        *end = ' ';
    return text;
}

static const char *spell_stop(const struct page *page, const struct range_stop *stop)
{
    struct arena *scratch = &page->report->scratch;
    const char *what = stop->observed;
    if (stop->expected)
        what = arena_format(scratch, "the check %s fails. Expected: %s. Observed: %s", stop->check,
                            stop->expected, stop->observed);
    return arena_format(scratch, "At %s, %s: %s.", spell_value(page, stop->value),
                        spell_corner(page, stop), run_together(page, what));
}

static void add_stop(const struct page *page, cJSON *entry, const struct range_stop *stop)
{
    static const char *const causes[] = {
        [RANGE_SATURATION] = "saturation", [RANGE_WIRING] = "lint", [RANGE_CHECK] = "check"};
    struct query repeat = repeat_of(page, stop);
    cJSON_AddNumberToObject(entry, "value", stop->value);
    result_add_text(entry, "cause", causes[stop->cause]);
    result_add_text(entry, "check", stop->check);
    result_add_text(entry, "message", spell_stop(page, stop));
    result_add_texts(entry, "edits", stop->edits, stop->edit_count);
    result_add_text(entry, "command", report_keep(page->report, shell_spell_for_json(&repeat)));
}

static void report_stop(const struct page *page, cJSON *entry, const char *label,
                        const struct range_stop *stop)
{
    struct report *report = page->report;
    struct query repeat = repeat_of(page, stop);
    add_stop(page, entry, stop);
    print_gap(report);
    print_beside(report, STYLE_BOLD, LABEL_WIDTH, label, spell_stop(page, stop));
    print_guesses(report, LABEL_WIDTH, spell_stop(page, stop));
    print(report, "%*s%s\n", LABEL_WIDTH, "",
          report_keep(report, shell_spell(&repeat, SYSTEM_SHELL)));
}

static void report_end(const struct page *page, const char *key, const char *label,
                       const struct range_stop *stop)
{
    if (stop)
        report_stop(page, cJSON_AddObjectToObject(page->report->json, key), label, stop);
    else
        cJSON_AddNullToObject(page->report->json, key);
}

static const char *spell_extent(const struct page *page, const struct range_warning *warning)
{
    if (isnan(warning->below) && isnan(warning->above))
        return "";
    return arena_format(&page->report->scratch, "%s %s. ",
                        isnan(warning->above) ? "Below" : "Above",
                        spell_value(page, isnan(warning->above) ? warning->below : warning->above));
}

static void report_range_warnings(const struct page *page)
{
    cJSON *list = cJSON_AddArrayToObject(page->report->json, "findings");
    print_gap(page->report);
    for (size_t i = 0; i < page->range->warning_count; i++) {
        const struct range_warning *warning = &page->range->warnings[i];
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "kind", warning->kind);
        result_add_text(entry, "severity", severity_name(SEVERITY_WARNING));
        add_number(entry, "below", warning->below);
        add_number(entry, "above", warning->above);
        result_add_text(entry, "accepted", warning->accepted);
        add_stop(page, entry, &warning->seen);
        if (!warning->accepted)
            print_beside(page->report, STYLE_WARNING, LABEL_WIDTH, "warning",
                         arena_format(&page->report->scratch, "%s%s", spell_extent(page, warning),
                                      spell_stop(page, &warning->seen)));
    }
}

static void report_omissions(const struct page *page)
{
    struct report *report = page->report;
    const struct range *range = page->range;
    cJSON *all = cJSON_AddObjectToObject(report->json, "left_out");
    print_gap(report);
    for (size_t i = 0; i < range->omission_count; i++) {
        const struct range_omission *omission = &range->omissions[i];
        const char *text =
            !omission->known
                ? arena_format(&report->scratch, "The check %s could not be run: %s.",
                               omission->check, omission->reason)
                : arena_format(
                      &report->scratch,
                      "The check %s fails at every value, and the plan expects it to fail "
                      "here: %s.%s%s",
                      omission->check, omission->known,
                      range->rig->computer.netlist->edit_count ? " With your edits it finds: " : "",
                      range->rig->computer.netlist->edit_count
                          ? run_together(page, omission->reason)
                          : "");
        result_add_text(all, omission->check, text);
        print_beside(report, STYLE_WARNING, LABEL_WIDTH, "Left out", text);
    }
}

static void report_method(const struct page *page)
{
    struct report *report = page->report;
    const struct range *range = page->range;
    cJSON *searched = cJSON_AddObjectToObject(report->json, "searched");
    cJSON_AddNumberToObject(searched, "from", range->subject.from);
    cJSON_AddNumberToObject(searched, "to", range->subject.to);
    result_add_count(searched, "corners", range->corner_count);
    cJSON *others = cJSON_AddArrayToObject(report->json, "also");
    struct strbuf text = {0};
    strbuf_printf(&text, "%s to %s, at three values a decade.",
                  spell_value(page, range->subject.from), spell_value(page, range->subject.to));
    if (range->passes)
        strbuf_printf(&text,
                      " The ends are found to three digits, and pass at %zu corners of the "
                      "tolerances. %s",
                      range->corner_count,
                      range->other_count ? "There are gaps: it also passes" : "No gap was seen");
    for (size_t i = 0; i < range->other_count; i++) {
        cJSON *entry = result_append_object(others);
        add_number(entry, "min", range->others[i].min);
        add_number(entry, "max", range->others[i].max);
        strbuf_printf(&text, "%s %s", i ? ", and" : "", spell_stretch(page, range->others[i]));
    }
    if (!range->is_blocked)
        strbuf_append(&text,
                      range->passes ? "." : " A narrow range between two of those may be missed.");
    if (!range->spread.is_solved)
        strbuf_printf(
            &text,
            " %s is in no circuit that is solved in volts and amps, so the checks can tell "
            "little of its value.",
            range->subject.component->ref);
    else if (range->passes && range->subject.component->part->kind == PART_RESISTOR)
        strbuf_printf(&text, " The wattage that %s needs is not judged.",
                      range->subject.component->ref);
    const char *method = arena_take(&report->scratch, &text);
    result_add_text(searched, "text", method);
    print_gap(report);
    print_beside(report, STYLE_BOLD, LABEL_WIDTH, "Searched", method);
}

/* Of the warnings at that end which the plan does not accept, the one that reaches furthest in. */
static const struct range_warning *innermost_warning(const struct range *range, bool is_upper)
{
    const struct range_warning *found = NULL;
    for (size_t i = 0; i < range->warning_count; i++) {
        const struct range_warning *met = &range->warnings[i];
        if (met->accepted || isnan(is_upper ? met->above : met->below))
            continue;
        if (!found || met->above < found->above || met->below > found->below)
            found = met;
    }
    return found;
}

/* One that the plan does not accept, and that was not seen to stop. NULL if there is none. */
static const struct range_warning *standing_warning(const struct range *range)
{
    for (size_t i = 0; i < range->warning_count; i++) {
        const struct range_warning *met = &range->warnings[i];
        if (!met->accepted && isnan(met->below) && isnan(met->above))
            return met;
    }
    return NULL;
}

static void report_advice(const struct page *page)
{
    const struct range *range = page->range;
    struct strbuf text = {0};
    bool has_warning = false;
    if (!range->lower != !range->upper)
        strbuf_printf(&text, "Nothing fails even at %s, where the search ends. ",
                      spell_value(page, range->lower ? range->subject.to : range->subject.from));
    size_t before_warnings = text.length;
    for (int is_upper = 0; is_upper < 2; is_upper++) {
        const struct range_warning *met = innermost_warning(range, is_upper);
        if (!met)
            continue;
        strbuf_printf(&text, "Stay at %s or %s to avoid the warning %s. ",
                      spell_value(page, is_upper ? met->above : met->below),
                      is_upper ? "less" : "more", met->kind);
        has_warning |= range->subject.present < met->below || range->subject.present > met->above;
    }
    struct range_stretch standard = {range->least_standard, range->most_standard};
    if (!isnan(standard.min) || !isnan(standard.max))
        strbuf_printf(&text, "%s the standard values %s. ",
                      text.length > before_warnings ? "That leaves" : "The range has",
                      spell_stretch(page, standard));
    if (!isnan(range->subject.present))
        strbuf_printf(&text, "The present %s %s. ", spell_value(page, range->subject.present),
                      !range->present_is_inside ? "is outside the range"
                      : has_warning             ? "passes, but with a warning"
                                                : "is inside the range");
    if (!isnan(range->advised) && !isnan(range->subject.present) &&
        (!range->present_is_inside || has_warning))
        strbuf_printf(&text, "%s is well inside. ", spell_value(page, range->advised));
    if (standing_warning(range))
        strbuf_printf(&text, "Read the warning %s: a value in the range may still have it.",
                      standing_warning(range)->kind);
    if (text.length)
        advise(page->report, page->report->json, STYLE_PLAIN, "%s", text_trim(text.data));
    strbuf_finish(&text);
}

static void report_verdict(const struct page *page)
{
    struct report *report = page->report;
    const struct range *range = page->range;
    const char *name = range->subject.name;
    cJSON_AddBoolToObject(report->json, "passes", range->passes);
    add_number(report->json, "min", range->stretch.min);
    add_number(report->json, "max", range->stretch.max);
    cJSON_AddBoolToObject(report->json, "present_inside", range->present_is_inside);
    cJSON *standard = cJSON_AddObjectToObject(report->json, "standard");
    add_number(standard, "min", range->least_standard);
    add_number(standard, "max", range->most_standard);
    add_number(standard, "advised", range->advised);
    result_list(report->json, "advice");
    print_gap(report);
    const char *but = range->omission_count ? ", apart from the checks left out" : "";
    if (!range->passes) {
        conclude(report, STYLE_ERROR, "No value of %s passes%s", name,
                 range->is_blocked
                     ? ". What fails does so at every value tried, so its cause lies "
                       "elsewhere. Mend that first, or name the other checks with --checks."
                     : " with every tolerance against it: each value tried fails in one of "
                       "the ways listed, so another part must change too.");
        return;
    }
    if (!range->lower && !range->upper)
        conclude(report, STYLE_WARNING,
                 "No limit was found: the card passes with %s anywhere from %s to %s%s. The plan "
                 "may not test what this part is for.",
                 name, spell_value(page, range->subject.from), spell_value(page, range->subject.to),
                 but);
    else
        conclude(report, STYLE_GOOD, "%s works %s, with every tolerance against it%s.", name,
                 spell_stretch(page, range->stretch), but);
    report_advice(page);
}

void report_range(struct report *report, struct heading heading, const struct range *range,
                  struct range_repeats repeats)
{
    const struct page page = {report, range, repeats};
    report_card(report, heading);
    report_plan(report, range->rig);
    report_subject(&page);
    report_tolerances(&page);
    report_end(&page, "lower", "Too low", range->lower);
    report_end(&page, "upper", "Too high", range->upper);
    cJSON *obstacles = cJSON_AddArrayToObject(report->json, "failures");
    for (size_t i = 0; i < range->obstacle_count; i++)
        report_stop(&page, result_append_object(obstacles), "Fails", &range->obstacles[i]);
    report_range_warnings(&page);
    report_omissions(&page);
    report_method(&page);
    report_rig_assumptions(report, range->rig);
    report_verdict(&page);
}
