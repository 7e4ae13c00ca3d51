/* What `diagnose` found: the candidates, and how far it has searched. */
#include "report/checks/rig.h"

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

/* On a net of two pins, an opening at either end is one fault: a break in the trace. */
static void describe_fault(const struct netlist *sound, const struct fault *fault,
                           struct strbuf *out)
{
    const struct net *net =
        fault->kind == FAULT_OPEN ? &sound->nets[netlist_net_of(sound, fault->pin)] : NULL;
    char names[2][PIN_NAME_SIZE];
    if (net && net->pin_count == 2)
        strbuf_printf(out, "the trace from %s to %s is open",
                      netlist_pin_name(sound, net->pins[0], names[0]),
                      netlist_pin_name(sound, net->pins[1], names[1]));
    else if (net)
        strbuf_printf(out, "%s is cut off from %s", netlist_pin_name(sound, fault->pin, names[0]),
                      net->name);
    else
        strbuf_append(out, fault->meaning);
    if (fault->kind == FAULT_MISSING)
        strbuf_append(out, " or dead");
}

/* `said` has what each group's text holds already: two open traces come in either order. */
static void add_wording(const struct diagnosis *diagnosis, const struct candidate *candidate,
                        struct map *said, struct strbuf *text)
{
    struct strbuf words[2] = {{0}};
    bool is_new = candidate->fault_count == 0;
    for (size_t i = 0; i < candidate->fault_count; i++) {
        describe_fault(diagnosis->bases[candidate->base].netlist,
                       candidate_fault(diagnosis, candidate, i), &words[i]);
        char *key = must_format("%zu %s", (size_t)candidate->group, words[i].data);
        is_new |= map_add(said, key, 0);
        free(key);
    }
    if (is_new)
        strbuf_printf(text, "%s%s%s%s", text->length ? "; or " : "",
                      words[0].length ? words[0].data : "no fault", words[1].length ? ", and " : "",
                      strbuf_text(&words[1]));
    strbuf_finish(&words[0]);
    strbuf_finish(&words[1]);
}

/* `texts` has one for each group. */
static void add_candidates(cJSON *json, const struct diagnosis *diagnosis,
                           const struct strbuf *texts)
{
    cJSON *candidates = cJSON_AddArrayToObject(json, "candidates");
    cJSON *unnoticed = cJSON_AddArrayToObject(json, "unnoticed");
    for (size_t i = 0; i < diagnosis->candidate_count; i++) {
        const struct candidate *candidate = &diagnosis->candidates[i];
        cJSON *object =
            result_append_object(candidate->fit == FIT_UNNOTICED ? unnoticed : candidates);
        struct variant variant = candidate_variant(diagnosis, candidate);
        result_add_text(object, "revision", variant.revision);
        result_add_texts(object, "edits", variant.edits, variant.edit_count);
        variant_finish(&variant);
        result_add_count(object, "faults", candidate->fault_count);
        cJSON_AddBoolToObject(object, "certain", candidate->fit == FIT_YES);
        cJSON_AddBoolToObject(object, "needless", candidate->needless);
        result_add_count(object, "group", candidate->group);
    }
    cJSON *groups = cJSON_AddArrayToObject(json, "groups");
    for (size_t i = 0; i < diagnosis->group_count; i++)
        result_append_text(groups, texts[i].data);
}

/* The same words, on one or more revisions. */
struct row {
    const char *text;
    struct name_list revisions;
};

static struct row *gather_rows(const struct diagnosis *diagnosis, const struct strbuf *texts,
                               enum standing standing, size_t *count)
{
    struct row *rows = must_alloc(diagnosis->group_count, sizeof *rows);
    struct map known = {0};
    for (size_t i = 0; i < diagnosis->group_count; i++) {
        const struct candidate *first = &diagnosis->candidates[diagnosis->groups[i]];
        if (standing_of(first) != standing)
            continue;
        if (map_add(&known, texts[i].data, *count))
            rows[(*count)++].text = texts[i].data;
        const char *revision = diagnosis->bases[first->base].netlist->revision;
        name_list_add(&rows[map_get(&known, texts[i].data)].revisions,
                      revision ? revision : "(none)");
    }
    map_finish(&known);
    return rows;
}

static void print_section(struct report *report, const struct diagnosis *diagnosis,
                          const struct strbuf *texts, enum standing standing, size_t most)
{
    static const char *const claims[] = {
        [STANDING_LIKELY] = "would do what you saw, and the simplest come first",
        [STANDING_UNSURE] =
            ("cannot be ruled out, because the simulation cannot predict all that you saw (outputs "
             "fight, a part is overloaded, or a level is unknown)"),
        [STANDING_NEEDLESS] = "may be there as well, but would explain nothing more",
    };
    size_t count = 0;
    struct row *rows = gather_rows(diagnosis, texts, standing, &count);
    bool several = diagnosis->base_count > 1;
    struct table table = {.indent = 2, .heading = several ? "Revision\tFault" : NULL};
    if (count > 0 && most == 0)
        print_wrapped(report, STYLE_PLAIN, 0, "\n%zu other fault%s %s. Give --all to list them.",
                      count, plural(count), claims[standing]);
    else if (count > 0)
        print_wrapped(report, STYLE_BOLD, 0, "\nThese %s:", claims[standing]);
    for (size_t i = 0; i < count; i++) {
        const char *names = report_keep(report, name_list_take(&rows[i].revisions));
        if (i < most && several)
            table_row(&table, "%s\t%s",
                      rows[i].revisions.count == diagnosis->base_count ? "any" : names,
                      rows[i].text);
        else if (i < most)
            table_row(&table, "%s", rows[i].text);
    }
    table_print(report, &table);
    if (most > 0 && count > most)
        print(report, "  There are %zu more. Give --all to list them.\n", count - most);
    free(rows);
}

static void print_candidates(struct report *report, const struct diagnosis *diagnosis,
                             const struct strbuf *texts, bool all)
{
    uint32_t fewest[STANDING_COUNT] = {UINT32_MAX, UINT32_MAX, UINT32_MAX};
    for (size_t i = diagnosis->candidate_count; i-- > 0;)
        fewest[standing_of(&diagnosis->candidates[i])] = diagnosis->candidates[i].fault_count;
    if (fewest[STANDING_LIKELY] == UINT32_MAX) {
        print(report, "\n");
        print_wrapped(report, STYLE_WARNING, 0,
                      "Nothing that was tried %sexplains all that you saw. Look at each "
                      "observation again, and at --rev and --host; or leave one out.",
                      diagnosis->candidate_count ? "surely " : "");
    }
    for (enum standing standing = 0; standing < STANDING_COUNT; standing++) {
        /* One fault that may fit is no less likely than two that do. */
        bool listed = standing == STANDING_LIKELY ||
                      (standing == STANDING_UNSURE && fewest[standing] < fewest[STANDING_LIKELY]);
        size_t most = listed ? MOST_ROWS : 0;
        print_section(report, diagnosis, texts, standing, all ? SIZE_MAX : most);
    }
}

static void describe_pairs(const struct diagnosis *diagnosis, struct strbuf *text)
{
    if (!diagnosis->sought_pairs)
        strbuf_append(text, "double faults (--double tries them); ");
    else if (diagnosis->too_many_pairs > DIAGNOSIS_MAX_PAIRS)
        strbuf_printf(text, "double faults, as %zu are more than the limit of %d; ",
                      diagnosis->too_many_pairs, DIAGNOSIS_MAX_PAIRS);
    else if (diagnosis->too_many_pairs)
        strbuf_printf(text, "double faults, as there are %zu (--double tries them); ",
                      diagnosis->too_many_pairs);
    else if (diagnosis->config.pairs != PAIRS_ALL)
        strbuf_printf(text,
                      "the other %zu double faults, in which one fault fits alone, one must hide "
                      "the other, or neither helps alone (--exhaustive tries them); ",
                      diagnosis->possible_pairs - diagnosis->pair_count);
}

static void report_search(struct report *report, const struct diagnosis *diagnosis)
{
    struct strbuf left = {0};
    for (size_t i = 0; i < diagnosis->skipped_count; i++)
        strbuf_printf(&left, "revision %s; ", diagnosis->skipped[i]);
    describe_pairs(diagnosis, &left);
    strbuf_append(&left, "three faults or more; and faults inside a chip, wrong values and "
                         "intermittent contacts, except as they mimic these");

    size_t singles = diagnosis->single_count - diagnosis->base_count;
    cJSON *searched = cJSON_AddObjectToObject(report->json, "searched");
    result_add_count(searched, "revisions", diagnosis->base_count);
    result_add_count(searched, "single", singles);
    result_add_count(searched, "double", diagnosis->pair_count);
    result_add_count(searched, "double_possible", diagnosis->possible_pairs);
    result_add_text(searched, "left_out", left.data);
    print(report, "\n");
    print_wrapped(report, STYLE_PLAIN, 0,
                  "The search tried %zu revision%s, all %zu single faults and %zu double faults. "
                  "It did not try: %s.",
                  diagnosis->base_count, plural(diagnosis->base_count), singles,
                  diagnosis->pair_count, arena_take(&report->scratch, &left));
}

void report_diagnosis(struct report *report, const struct diagnosis *diagnosis, bool all)
{
    struct strbuf *texts = arena_alloc(&report->scratch, diagnosis->group_count, sizeof *texts);
    struct map said = {0};
    for (size_t i = 0; i < diagnosis->candidate_count; i++)
        add_wording(diagnosis, &diagnosis->candidates[i], &said,
                    &texts[diagnosis->candidates[i].group]);
    map_finish(&said);
    report_search(report, diagnosis);
    report_rig_assumptions(report, diagnosis->config.clinic.rig);
    if (report->json_outlet.wanted)
        add_candidates(report->json, diagnosis, texts);
    print_candidates(report, diagnosis, texts, all);
    report_next_step(report, diagnosis);
    cJSON_AddArrayToObject(report->json, "findings");
    for (size_t i = 0; i < diagnosis->group_count; i++)
        strbuf_finish(&texts[i]);
}
