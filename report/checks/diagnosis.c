/* What `diagnose` found: the candidates, and how far it has searched. */
#include "report/checks/bench.h"

#define MOST_ROWS 40
#define MOST_ROWS_IN_JSON 500
#define MOST_ROWS_IN_QUESTION 6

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

/* `said` has what each group's text holds already: two open traces come in either order. */
static void add_wording(struct report *report, const struct diagnosis *diagnosis,
                        const struct candidate *candidate, struct map *said, struct strbuf *text)
{
    const char *words[2] = {"no fault", ""};
    bool is_new = candidate->fault_count == 0;
    for (size_t i = 0; i < candidate->fault_count; i++) {
        words[i] = describe_fault(report, diagnosis, candidate, i);
        char *key = must_format("%zu %s", (size_t)candidate->group, words[i]);
        is_new |= map_add(said, key, 0);
        free(key);
    }
    if (is_new)
        strbuf_printf(text, "%s%s%s%s", text->length ? "; or " : "", words[0],
                      *words[1] ? ", and " : "", words[1]);
}

/* A text for each group. */
static const char **word_groups(struct report *report, const struct diagnosis *diagnosis)
{
    struct strbuf *growing = must_alloc(diagnosis->group_count, sizeof *growing);
    struct map said = {0};
    for (size_t i = 0; i < diagnosis->candidate_count; i++)
        add_wording(report, diagnosis, &diagnosis->candidates[i], &said,
                    &growing[diagnosis->candidates[i].group]);
    map_finish(&said);
    const char **texts = arena_alloc(&report->scratch, diagnosis->group_count, sizeof *texts);
    for (size_t i = 0; i < diagnosis->group_count; i++)
        texts[i] = arena_take(&report->scratch, &growing[i]);
    free(growing);
    return texts;
}

/* `texts` has one for each group. */
static void add_candidates(cJSON *json, const struct diagnosis *diagnosis, const char *const *texts)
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
        result_append_text(groups, texts[i]);
}

/* The same words, on one or more revisions. */
struct row {
    const char *text;
    size_t group; /* the first */
    struct name_list revisions;
};

static struct row *gather_rows(const struct diagnosis *diagnosis, const char *const *texts,
                               enum standing standing, size_t *count)
{
    struct row *rows = must_alloc(diagnosis->group_count, sizeof *rows);
    struct map known = {0};
    for (size_t i = 0; i < diagnosis->group_count; i++) {
        const struct candidate *first = &diagnosis->candidates[diagnosis->groups[i]];
        if (standing_of(first) != standing)
            continue;
        if (map_add(&known, texts[i], *count))
            rows[(*count)++] = (struct row){.text = texts[i], .group = i};
        const char *revision = diagnosis->bases[first->base].netlist->revision;
        name_list_add(&rows[map_get(&known, texts[i])].revisions, revision ? revision : "(none)");
    }
    map_finish(&known);
    return rows;
}

static void add_suspect(cJSON *section, const struct diagnosis *diagnosis, const struct row *row,
                        const char *revisions)
{
    cJSON *entry = result_append_object(result_list(section, "rows"));
    result_add_text(entry, "text", row->text);
    result_add_text(entry, "revisions", revisions);
    result_add_count(entry, "group", row->group);
    add_suspect_places(result_list(entry, "places"), diagnosis,
                       &diagnosis->candidates[diagnosis->groups[row->group]]);
}

/* Marks the groups that it lists. */
static void report_section(struct report *report, const struct diagnosis *diagnosis,
                           const char *const *texts, enum standing standing, size_t most,
                           bool *listed)
{
    static const char *const names[] = {[STANDING_LIKELY] = "likely",
                                        [STANDING_UNSURE] = "unsure",
                                        [STANDING_NEEDLESS] = "needless"};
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
    cJSON *section = result_append_object(result_list(report->json, "suspects"));
    result_add_text(section, "standing", names[standing]);
    result_add_text(section, "text", arena_format(&report->scratch, "These %s.", claims[standing]));
    result_add_count(section, "count", count);
    cJSON_AddBoolToObject(section, "listed", most > 0);
    result_list(section, "rows");
    for (size_t i = 0; i < count; i++) {
        const char *revisions = report_keep(report, name_list_take(&rows[i].revisions));
        if (rows[i].revisions.count == diagnosis->base_count)
            revisions = several ? "any" : NULL;
        listed[rows[i].group] = i < most;
        if (i < MOST_ROWS_IN_JSON)
            add_suspect(section, diagnosis, &rows[i], revisions);
        if (i < most && several)
            table_row(&table, "%s\t%s", revisions, rows[i].text);
        else if (i < most)
            table_row(&table, "%s", rows[i].text);
    }
    table_print(report, &table);
    if (most > 0 && count > most)
        print(report, "  There are %zu more. Give --all to list them.\n", count - most);
    free(rows);
}

static void report_candidates(struct report *report, const struct diagnosis *diagnosis,
                              const char *const *texts, bool all)
{
    uint32_t fewest[STANDING_COUNT] = {UINT32_MAX, UINT32_MAX, UINT32_MAX};
    for (size_t i = diagnosis->candidate_count; i-- > 0;)
        fewest[standing_of(&diagnosis->candidates[i])] = diagnosis->candidates[i].fault_count;
    if (fewest[STANDING_LIKELY] == UINT32_MAX) {
        print(report, "\n");
        advise(report, report->json, STYLE_WARNING,
               "Nothing that was tried %sexplains all that you saw. Look at each "
               "observation again, and at --rev and --host; or leave one out.",
               diagnosis->candidate_count ? "surely " : "");
    }
    bool *listed_groups = arena_alloc(&report->scratch, diagnosis->group_count, sizeof(bool));
    for (enum standing standing = 0; standing < STANDING_COUNT; standing++) {
        /* One fault that may fit is no less likely than two that do. */
        bool listed = standing == STANDING_LIKELY ||
                      (standing == STANDING_UNSURE && fewest[standing] < fewest[STANDING_LIKELY]);
        size_t most = listed ? MOST_ROWS : 0;
        report_section(report, diagnosis, texts, standing, all ? SIZE_MAX : most, listed_groups);
    }
    report_suspect_parts(report, diagnosis, listed_groups);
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
    strbuf_append(&left, "three faults or more; and faults inside a chip, intermittent contacts, "
                         "and values that are not "
                         "ten times out or as you read them, except as they mimic these");

    size_t misfits = 0;
    for (size_t i = 0; i < diagnosis->base_count; i++)
        misfits += diagnosis->bases[i].misfits.count;
    size_t singles = diagnosis->single_count - diagnosis->base_count - misfits;
    cJSON *searched = cJSON_AddObjectToObject(report->json, "searched");
    result_add_count(searched, "revisions", diagnosis->base_count);
    result_add_count(searched, "single", singles);
    result_add_count(searched, "wrong_parts", misfits);
    result_add_count(searched, "double", diagnosis->pair_count);
    result_add_count(searched, "double_possible", diagnosis->possible_pairs);
    result_add_text(searched, "left_out", left.data);
    print(report, "\n");
    advise(report, report->json, STYLE_PLAIN,
           "The search tried %zu revision%s, all %zu single faults, %zu wrong part%s and "
           "%zu double faults. "
           "It did not try: %s.",
           diagnosis->base_count, plural(diagnosis->base_count), singles, misfits, plural(misfits),
           diagnosis->pair_count, arena_take(&report->scratch, &left));
}

/* Whether an owner can see it fail. */
static bool is_symptom(const struct check_info *check)
{
    return check->method != METHOD_TIMING && check->method != METHOD_LINT &&
           check->method != METHOD_VECTORS;
}

static void add_symptoms(cJSON *list, const struct diagnosis *diagnosis)
{
    const struct plan *plan = diagnosis->config.clinic.rig->plan;
    for (size_t i = 0; i < plan->check_count; i++) {
        const struct check_info *check = plan_check(plan, i);
        if (!is_symptom(check))
            continue;
        cJSON *entry = result_append_object(list);
        result_add_text(entry, "name", check->name);
        result_add_text(entry, "note", check->note);
    }
}

static bool is_sound(const struct diagnosis *diagnosis, const struct row *rows, size_t count)
{
    return count == 1 && diagnosis->candidates[diagnosis->groups[rows[0].group]].fault_count == 0;
}

/* What the likely rows come to, without a full stop. */
static const char *spell_standing(struct report *report, const struct diagnosis *diagnosis,
                                  const struct row *rows, size_t count)
{
    struct arena *scratch = &report->scratch;
    if (count == 0)
        return arena_format(
            scratch, "Nothing that was tried %sexplains all that you saw. An answer may be wrong",
            diagnosis->candidate_count ? "surely " : "");
    if (is_sound(diagnosis, rows, count))
        return "Nothing so far points to a fault";
    return count == 1 ? arena_format(scratch, "One explanation is left: %s", rows[0].text)
                      : arena_format(scratch, "%zu explanations are left", count);
}

static void free_rows(struct row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        free(name_list_take(&rows[i].revisions));
    free(rows);
}

static void add_verdict(struct report *report, const struct diagnosis *diagnosis,
                        const char *const *texts)
{
    size_t count = 0;
    struct row *rows = gather_rows(diagnosis, texts, STANDING_LIKELY, &count);
    add_saying(
        cJSON_AddObjectToObject(report->json, "verdict"), count ? STYLE_PLAIN : STYLE_WARNING,
        arena_format(&report->scratch, "%s.", spell_standing(report, diagnosis, rows, count)));
    free_rows(rows, count);
}

static void report_session(struct report *report, const struct diagnosis *diagnosis,
                           const struct query *session)
{
    result_add_text(report->json, "progress", diagnosis->progress);
    cJSON_AddBoolToObject(report->json, "needs_double", diagnosis->put_off_pairs);
    result_add_text(report->json, "command", report_keep(report, shell_spell_for_json(session)));
    add_symptoms(result_list(report->json, "symptoms"), diagnosis);
    if (diagnosis_has_line(diagnosis)) {
        print(report, "\n");
        advise(report, report->json, STYLE_WARNING,
               "These tests do not prove that the telephone line is isolated. Before you plug "
               "it in, take the card out, and see that a meter shows OL from each of the "
               "line's two terminals to ground and to each supply.");
    }
    print(report, "\nThis command repeats the session%s:\n  %s\n",
          diagnosis->next.answer_count ? ", and goes on from here" : "",
          report_keep(report, shell_spell(session, SYSTEM_SHELL)));
}

void report_diagnosis(struct report *report, const struct diagnosis *diagnosis, bool all,
                      const struct query *session)
{
    const char *const *texts = word_groups(report, diagnosis);
    report_search(report, diagnosis);
    report_rig_assumptions(report, diagnosis->config.clinic.rig);
    if (report->json_outlet.wanted)
        add_candidates(report->json, diagnosis, texts);
    report_candidates(report, diagnosis, texts, all);
    add_verdict(report, diagnosis, texts);
    report_next_step(report, diagnosis, !session);
    if (session)
        report_session(report, diagnosis, session);
    cJSON_AddArrayToObject(report->json, "findings");
}

/* A symptom says more than any test of a card that seems sound. */
static void ask_for_symptom(struct report *report, const struct diagnosis *diagnosis)
{
    const struct plan *plan = diagnosis->config.clinic.rig->plan;
    if (diagnosis->next.answer_count && diagnosis->config.observation_count)
        return;
    struct name_list checks = {0};
    for (size_t i = 0; i < plan->check_count; i++) {
        if (is_symptom(plan_check(plan, i)))
            name_list_add(&checks, plan_check(plan, i)->name);
    }
    const char *names = report_keep(report, name_list_take(&checks));
    if (*names)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "If you know what the card fails at, type NAME=fail, with one of these "
                      "checks for NAME: %s.",
                      names);
}

/* In a line or a few. */
static void print_standing(struct report *report, const struct diagnosis *diagnosis)
{
    size_t count = 0;
    struct row *rows =
        gather_rows(diagnosis, word_groups(report, diagnosis), STANDING_LIKELY, &count);
    bool lists = count > 1 && count <= MOST_ROWS_IN_QUESTION;
    bool has_culprit = count == 1 && !is_sound(diagnosis, rows, count);
    print_wrapped(report,
                  count == 0    ? STYLE_WARNING
                  : has_culprit ? STYLE_BOLD
                                : STYLE_PLAIN,
                  0, "%s%s", spell_standing(report, diagnosis, rows, count), lists ? ":" : ".");
    if (is_sound(diagnosis, rows, count))
        ask_for_symptom(report, diagnosis);
    for (size_t i = 0; lists && i < count; i++)
        print_beside(report, STYLE_PLAIN, 2, "", rows[i].text);
    free_rows(rows, count);
}

void report_question(struct report *report, const struct diagnosis *diagnosis)
{
    print_standing(report, diagnosis);
    print_gap(report);
    if (diagnosis->next.answer_count)
        print_question(report, diagnosis);
}
