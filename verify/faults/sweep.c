#include "verify/faults/faults.h"

#include "verify/ports/ports.h"

static void describe_row(const void *context, size_t row, struct variant *variant)
{
    const struct sweep *sweep = context;
    for (size_t i = 0; i < sweep->choice_count; i++) {
        const struct variant *choice = &sweep->choices[i].edits;
        if (row & sweep_bit(sweep, i))
            variant_add(variant, choice->edits, choice->edit_count);
    }
}

static void examine_row(const void *context, struct specimen *specimen, struct behaviour *behaviour,
                        struct strbuf *remark)
{
    (void)context;
    const struct port_survey *survey = specimen_survey(specimen);
    if (survey) {
        behaviour->write = survey->write;
        behaviour->read = survey->read;
    }
    struct finding_log log = {0};
    safety_judge_line(specimen->netlist, &log);
    for (size_t i = 0; i < log.count && !remark->length; i++) {
        if (log.items[i].site.kind == FINDING_ISOLATION)
            strbuf_append(remark, log.items[i].detail);
    }
    finding_log_finish(&log);
}

void sweep_begin(struct sweep *sweep, const struct rig *rig)
{
    *sweep = (struct sweep){.campaign = {.rig = rig,
                                         .count = 1,
                                         .describe = describe_row,
                                         .examine = examine_row,
                                         .context = sweep}};
}

static bool row_builds(const struct sweep *sweep, size_t row, struct diag *diag)
{
    struct specimen specimen;
    bool built =
        specimen_open(&specimen, sweep->campaign.rig, campaign_variant(&sweep->campaign, row)) ||
        diag_fail(diag, "%s", specimen.problem);
    specimen_close(&specimen);
    return built;
}

bool sweep_add_choice(struct sweep *sweep, const char *text, struct diag *diag)
{
    if (sweep->choice_count == SWEEP_MAX_CHOICES)
        return diag_fail(diag,
                         "at most %d things can vary; join edits that go together with semicolons",
                         SWEEP_MAX_CHOICES);
    struct sweep_choice *choice = &sweep->choices[sweep->choice_count++];
    sweep->campaign.count *= 2;
    choice->text = text_trim(arena_strdup(&sweep->arena, text));
    for (char *rest = arena_strdup(&sweep->arena, text); rest;) {
        const char *edit = text_trim(text_cut(&rest, ";"));
        if (*edit)
            variant_add(&choice->edits, &edit, 1);
    }
    if (choice->edits.edit_count == 0)
        return diag_fail(diag,
                         "give an edit, such as \"cut U1.1\" or \"cut U1.1; jumper U1.1,GND\"");
    struct diag after_all;
    return row_builds(sweep, 1, diag) || row_builds(sweep, SIZE_MAX, &after_all);
}

void sweep_finish(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->choice_count; i++)
        variant_finish(&sweep->choices[i].edits);
    arena_finish(&sweep->arena);
    campaign_finish(&sweep->campaign);
}

size_t sweep_count_live_lines(const struct campaign_results *results)
{
    size_t count = 0;
    for (size_t i = 0; i < results->behaviour_count; i++)
        count += *results->behaviours[i].remark ? results->behaviours[i].count : 0;
    return count;
}

/* Steps through the values that the `free` bits can take, and comes back to 0. */
static size_t next_subset(size_t subset, size_t free)
{
    return (subset - free) & free;
}

/* Whether flipping `bit` changes nothing, in any row of the pattern. */
static bool is_indifferent(const struct campaign_results *results, struct sweep_pattern pattern,
                           size_t bit)
{
    size_t subset = 0;
    do {
        size_t row = pattern.row ^ subset;
        if (results->kinds[row] != results->kinds[row ^ bit])
            return false;
        subset = next_subset(subset, pattern.free);
    } while (subset);
    return true;
}

size_t sweep_telling_bits(const struct campaign_results *results)
{
    size_t telling = 0;
    for (size_t bit = 1; bit < results->count; bit <<= 1) {
        if (!is_indifferent(results, (struct sweep_pattern){0, (results->count - 1) & ~bit}, bit))
            telling |= bit;
    }
    return telling;
}

/* Returns how many rows were not shown before. */
static size_t widen(const struct campaign_results *results, struct sweep_pattern *pattern,
                    bool *shown)
{
    for (size_t bit = 1; bit < results->count; bit <<= 1) {
        if (is_indifferent(results, *pattern, bit))
            pattern->free |= bit;
    }
    size_t gained = 0;
    size_t subset = 0;
    do {
        gained += !shown[pattern->row ^ subset];
        shown[pattern->row ^ subset] = true;
        subset = next_subset(subset, pattern->free);
    } while (subset);
    return gained;
}

size_t sweep_fold(const struct campaign_results *results, struct sweep_pattern *patterns,
                  size_t limit, size_t *rows_left_out)
{
    bool *shown = must_alloc(results->count, sizeof *shown);
    size_t count = 0;
    *rows_left_out = results->count;
    for (size_t kind = 0; kind < results->behaviour_count && count < limit; kind++) {
        for (size_t row = results->behaviours[kind].first; row < results->count && count < limit;
             row++) {
            if (results->kinds[row] != kind || shown[row])
                continue;
            patterns[count] = (struct sweep_pattern){row, 0};
            *rows_left_out -= widen(results, &patterns[count++], shown);
        }
    }
    free(shown);
    return count;
}
