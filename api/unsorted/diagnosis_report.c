#include "api/unsorted/diagnosis_report.h"

#include "base/text/escape.h"
#include "report/core/json.h"
#include "report/core/print.h"

#define MOST_ROWS 40

enum standing {
    STANDING_LIKELY,
    STANDING_UNSURE,
    STANDING_NEEDLESS,
    STANDING_COUNT,
};

static enum standing standing_of(const struct candidate *candidate)
{
    if (candidate->needless)
        return STANDING_NEEDLESS;
    return candidate->fit == FIT_YES ? STANDING_LIKELY : STANDING_UNSURE;
}

static cJSON *candidate_to_json(const struct diagnosis *diagnosis,
                                const struct candidate *candidate)
{
    cJSON *object = cJSON_CreateObject();
    struct variant variant = candidate_variant(diagnosis, candidate);
    result_add_text(object, "revision", variant.revision);
    cJSON *edits = cJSON_AddArrayToObject(object, "edits");
    for (size_t i = 0; i < variant.edit_count; i++)
        cJSON_AddItemToArray(edits, cJSON_CreateString(variant.edits[i]));
    variant_finish(&variant);
    cJSON_AddNumberToObject(object, "faults", candidate->fault_count);
    cJSON_AddBoolToObject(object, "certain", candidate->fit == FIT_YES);
    cJSON_AddBoolToObject(object, "needless", candidate->needless);
    cJSON_AddNumberToObject(object, "group", (double)candidate->group);
    return object;
}

static void candidates_to_json(cJSON *result, const struct diagnosis *diagnosis)
{
    cJSON *candidates = cJSON_AddArrayToObject(result, "candidates");
    cJSON *unnoticed = cJSON_AddArrayToObject(result, "unnoticed");
    for (size_t i = 0; i < diagnosis->candidate_count; i++) {
        const struct candidate *candidate = &diagnosis->candidates[i];
        cJSON_AddItemToArray(candidate->fit == FIT_UNNOTICED ? unnoticed : candidates,
                             candidate_to_json(diagnosis, candidate));
    }
    cJSON *groups = cJSON_AddArrayToObject(result, "groups");
    for (size_t i = 0; i < diagnosis->group_count; i++)
        cJSON_AddItemToArray(groups, cJSON_CreateString(diagnosis->groups[i].text));
}

/* The same words, on one or more revisions. */
struct row {
    const char *text;
    struct strbuf revisions;
    size_t revision_count;
};

struct section {
    struct row *rows;
    size_t count;
};

static struct section gather_rows(const struct diagnosis *diagnosis, enum standing standing)
{
    struct section section = {0};
    struct map known = {0};
    for (size_t i = 0; i < diagnosis->group_count; i++) {
        const struct candidate_group *group = &diagnosis->groups[i];
        const struct candidate *first = &diagnosis->candidates[group->first];
        if (standing_of(first) != standing)
            continue;
        if (map_add(&known, group->text, section.count))
            ARRAY_PUSH(section.rows, section.count)->text = group->text;
        struct row *row = &section.rows[map_get(&known, group->text)];
        const char *revision = diagnosis->bases[first->base].netlist->revision;
        strbuf_printf(&row->revisions, "%s%s", row->revision_count++ ? ", " : "",
                      revision ? revision : "(none)");
    }
    map_finish(&known);
    return section;
}

static void print_rows(const struct call *call, const struct diagnosis *diagnosis,
                       const struct section *section, size_t most)
{
    bool several = diagnosis->base_count > 1;
    struct table table = {.indent = 2, .has_heading = several};
    if (several)
        table_row(&table, "Revision\tFault");
    for (size_t i = 0; i < section->count && i < most; i++) {
        const struct row *row = &section->rows[i];
        if (several)
            table_row(&table, "%s\t%s",
                      row->revision_count == diagnosis->base_count ? "any" : row->revisions.data,
                      row->text);
        else
            table_row(&table, "%s", row->text);
    }
    table_print(call->report, &table);
    if (section->count > most)
        print(call->report, "  and %zu more, which --all lists\n", section->count - most);
}

static void print_section(const struct call *call, const struct diagnosis *diagnosis,
                          enum standing standing, size_t most)
{
    static const char *const headings[] = {
        [STANDING_LIKELY] = "These fit, simplest first",
        [STANDING_UNSURE] = ("Not ruled out, since the simulation cannot predict all that you saw "
                             "(outputs fight, a part is overloaded, or a level is unknown)"),
        [STANDING_NEEDLESS] = "Faults that may be there as well, but explain nothing more",
    };
    struct section section = gather_rows(diagnosis, standing);
    if (section.count > 0) {
        print(call->report, "\n");
        if (most == 0) {
            print_wrapped(call->report, STYLE_PLAIN, 0, "%s: %zu, which --all lists.",
                          headings[standing], section.count);
        } else {
            print_wrapped(call->report, STYLE_BOLD, 0, "%s:", headings[standing]);
            print_rows(call, diagnosis, &section, most);
        }
    }
    for (size_t i = 0; i < section.count; i++)
        strbuf_finish(&section.rows[i].revisions);
    free(section.rows);
}

void report_candidates(struct call *call, const struct diagnosis *diagnosis, bool all)
{
    if (call->report->json_outlet.wanted)
        candidates_to_json(call->report->json, diagnosis);
    uint32_t fewest[STANDING_COUNT] = {UINT32_MAX, UINT32_MAX, UINT32_MAX};
    for (size_t i = diagnosis->candidate_count; i-- > 0;)
        fewest[standing_of(&diagnosis->candidates[i])] = diagnosis->candidates[i].fault_count;
    if (fewest[STANDING_LIKELY] == UINT32_MAX) {
        print(call->report, "\n");
        print_wrapped(call->report, STYLE_WARNING, 0,
                      "Nothing that was tried %sexplains all that you saw. Look at each "
                      "observation again, and at --rev and --host; or leave one out.",
                      diagnosis->candidate_count ? "surely " : "");
    }
    for (enum standing standing = 0; standing < STANDING_COUNT; standing++) {
        /* One fault that may fit is no less likely than two that do. */
        bool listed = standing == STANDING_LIKELY ||
                      (standing == STANDING_UNSURE && fewest[standing] < fewest[STANDING_LIKELY]);
        size_t most = listed ? MOST_ROWS : 0;
        print_section(call, diagnosis, standing, all ? SIZE_MAX : most);
    }
}

static cJSON *next_to_json(const struct next_step *next)
{
    const struct question *question = &next->question;
    cJSON *object = cJSON_CreateObject();
    result_add_text(object, "kind", question_kind_name(question->kind));
    result_add_text(object, "name", question->name);
    result_add_text(object, "text", next->text);
    cJSON_AddNumberToObject(object, "weighed", (double)next->weighed);
    cJSON *answers = cJSON_AddArrayToObject(object, "answers");
    for (size_t i = 0; i < next->answer_count; i++) {
        cJSON *answer = cJSON_CreateObject();
        result_add_text(answer, "answer", next->answers[i].text);
        cJSON_AddNumberToObject(answer, "count", (double)next->answers[i].count);
        cJSON_AddItemToArray(answers, answer);
    }
    return object;
}

static void print_answers(const struct call *call, const struct next_step *next)
{
    struct table table = {.indent = 2};
    size_t undecided = 0;
    for (size_t i = 0; i < next->answer_count; i++) {
        const struct next_answer *answer = &next->answers[i];
        if (!answer->text) {
            undecided = answer->count;
            continue;
        }
        char *seen = must_format("%s=%s", next->question.name, answer->text);
        struct strbuf option = {0};
        escape_shell(&option, seen);
        table_row(&table, "--saw %s\tis expected of %zu in %zu", option.data, answer->count,
                  next->weighed);
        strbuf_finish(&option);
        free(seen);
    }
    if (undecided)
        table_row(&table, "any of these\tmay come from the other %zu", undecided);
    table_print(call->report, &table);
}

void report_next(struct call *call, const struct diagnosis *diagnosis)
{
    const struct next_step *next = &diagnosis->next;
    cJSON_AddItemToObject(call->report->json, "next",
                          next->answer_count ? next_to_json(next) : cJSON_CreateNull());
    if (next->answer_count > 0) {
        print(call->report, "\n");
        print_styled(call->report, STYLE_BOLD, "Next: ");
        print_wrapped(call->report, STYLE_PLAIN, sizeof "Next: " - 1, "%s", next->text);
        print_answers(call, next);
    } else if (diagnosis->group_count > 1) {
        print(call->report,
              "\nNo check, meter reading or continuity test was found to tell these apart.\n");
    }
}
