/* What `sweep` found: folded for people, and row by row as CSV and JSON. */
#include "report/checks/rig.h"

#include <string.h>

enum {
    MOST_LINES = 200,
    MOST_PORTS_LISTED = 4,
};

/* There may be a million rows, so each behaviour's part of one is spelt only once. */
struct rows {
    const struct sweep *sweep;
    const char **ends;
    struct arena arena;
};

typedef void spell_fn(const struct rig *rig, const struct behaviour *behaviour, struct strbuf *out);

static struct rows spell_row_ends(const struct sweep *sweep, spell_fn *spell)
{
    const struct campaign_results *results = &sweep->campaign.results;
    struct rows rows = {.sweep = sweep};
    rows.ends =
        (const char **)arena_alloc(&rows.arena, results->behaviour_count, sizeof *rows.ends);
    for (size_t i = 0; i < results->behaviour_count; i++) {
        struct strbuf text = {0};
        spell(sweep->campaign.rig, &results->behaviours[i], &text);
        rows.ends[i] = arena_take(&rows.arena, &text);
    }
    return rows;
}

static void spell_csv(const struct rig *rig, const struct behaviour *behaviour, struct strbuf *out)
{
    campaign_spell_ports(&behaviour->write, out);
    strbuf_append_char(out, ',');
    campaign_spell_ports(&behaviour->read, out);
    for (size_t i = 0; i < rig->check_count; i++)
        strbuf_printf(out, ",%s", check_status_name(behaviour->statuses[i]));
    strbuf_append_char(out, ',');
    if (behaviour->problem || *behaviour->remark)
        escape_csv(out, behaviour->problem ? behaviour->problem : behaviour->remark);
}

void report_sweep_csv(const struct sweep *sweep, FILE *file)
{
    const struct campaign *campaign = &sweep->campaign;
    struct strbuf heading = {0};
    for (size_t i = 0; i < sweep->choice_count; i++) {
        escape_csv(&heading, sweep->choices[i].text);
        strbuf_append_char(&heading, ',');
    }
    strbuf_append(&heading, "write,read,");
    for (size_t i = 0; i < campaign->rig->check_count; i++) {
        escape_csv(&heading, rig_check(campaign->rig, i)->name);
        strbuf_append_char(&heading, ',');
    }
    fprintf(file, "%sproblem\n", heading.data);
    strbuf_finish(&heading);
    struct rows rows = spell_row_ends(sweep, spell_csv);
    for (size_t row = 0; row < campaign->count; row++) {
        for (size_t i = 0; i < sweep->choice_count; i++)
            fputs(row & sweep_bit(sweep, i) ? "1," : "0,", file);
        fprintf(file, "%s\n", rows.ends[campaign->results.kinds[row]]);
    }
    arena_finish(&rows.arena);
}

/* An object without its opening brace. */
static void spell_json(const struct rig *rig, const struct behaviour *behaviour, struct strbuf *out)
{
    cJSON *object = cJSON_CreateObject();
    result_add_bytes(object, "write", &behaviour->write);
    result_add_bytes(object, "read", &behaviour->read);
    add_statuses(object, "checks", rig, behaviour->statuses);
    if (behaviour->problem)
        result_add_text(object, "problem", behaviour->problem);
    if (*behaviour->remark)
        result_add_text(object, "isolation", behaviour->remark);
    char *text = cJSON_PrintUnformatted(object);
    strbuf_append(out, text + 1);
    cJSON_free(text);
    cJSON_Delete(object);
}

static void spell_json_row(void *context, size_t row, struct strbuf *out)
{
    const struct rows *rows = context;
    const struct sweep *sweep = rows->sweep;
    for (size_t i = 0; i < sweep->choice_count; i++) {
        strbuf_append(out, i ? "," : "{\"applied\":[");
        strbuf_append(out, row & sweep_bit(sweep, i) ? "true" : "false");
    }
    strbuf_append(out, "],");
    strbuf_append(out, rows->ends[sweep->campaign.results.kinds[row]]);
}

static void report_choices(struct report *report, const struct sweep *sweep)
{
    size_t telling = sweep_telling_bits(&sweep->campaign.results);
    cJSON *all = cJSON_AddArrayToObject(report->json, "vary");
    cJSON *idle = cJSON_AddArrayToObject(report->json, "no_difference");
    struct table table = {.indent = 2};
    for (size_t i = 0; i < sweep->choice_count; i++) {
        const char *text = sweep->choices[i].text;
        bool tells = telling & sweep_bit(sweep, i);
        result_append_text(all, text);
        if (!tells)
            result_append_text(idle, text);
        table_row(&table, "%c\t%s%s", (int)('A' + i), text,
                  tells ? "" : "  (makes no difference to these ports or checks)");
    }
    print(report, "\n");
    table_print(report, &table);
}

static void add_ports(struct report *report, struct table *table, const struct byte_set *set)
{
    const char *patterns = spell_set(report, byte_set_patterns, set);
    if (byte_set_count(set) <= MOST_PORTS_LISTED)
        table_more(table, "\t%s", spell_set(report, byte_set_list, set));
    else
        table_more(table, "\t%u: %.*s%s", byte_set_count(set), (int)strcspn(patterns, " "),
                   patterns, strchr(patterns, ' ') ? " or others" : "");
}

static void add_outcome(struct report *report, struct table *table, const struct rig *rig,
                        const struct behaviour *behaviour)
{
    table_more(table, "\t%zu", behaviour->count);
    if (behaviour->problem) {
        table_more(table, "\t\t\tcannot be built: %s", behaviour->problem);
        return;
    }
    add_ports(report, table, &behaviour->write);
    add_ports(report, table, &behaviour->read);
    table_more(table, "\t%s%s%s", *behaviour->remark ? "THE LINE IS NOT ISOLATED" : "",
               *behaviour->remark && rig->check_count ? "; " : "",
               spell_statuses(report, rig, behaviour->statuses));
}

static void print_folded(struct report *report, const struct sweep *sweep)
{
    const struct campaign_results *results = &sweep->campaign.results;
    struct sweep_pattern patterns[MOST_LINES];
    size_t left_out = 0;
    size_t count = sweep_fold(results, patterns, MOST_LINES, &left_out);
    struct strbuf line = {0};
    for (size_t i = 0; i < sweep->choice_count; i++)
        strbuf_printf(&line, "%s%c", i ? " " : "", (int)('A' + i));
    strbuf_printf(&line, "\tRows\tWrites\tReads\t%s", results->check_count ? "Checks" : "");
    struct table table = {.heading = arena_take(&report->scratch, &line), .right_aligned = 1U << 1};
    for (size_t k = 0; k < count; k++) {
        struct sweep_pattern pattern = patterns[k];
        for (size_t i = 0; i < sweep->choice_count; i++) {
            size_t bit = sweep_bit(sweep, i);
            strbuf_printf(&line, "%s%c", i ? " " : "",
                          pattern.free & bit ? '.' : "ny"[(pattern.row & bit) != 0]);
        }
        table_row(&table, "%s", arena_take(&report->scratch, &line));
        if (k == 0 || results->kinds[pattern.row] != results->kinds[patterns[k - 1].row])
            add_outcome(report, &table, sweep->campaign.rig,
                        campaign_behaviour(results, pattern.row));
        else
            table_more(&table, "\t\t\"");
    }
    print(report, "\n");
    table_print(report, &table);
    print_wrapped(report, STYLE_DIM, 0,
                  "Under each letter, y means that its edit is made, n that it is not, and a dot "
                  "that this makes no difference.");
    if (left_out > 0)
        print(report, "%zu more rows are not shown; --csv and --json give them all.\n", left_out);
}

static void report_live_lines(struct report *report, const struct campaign_results *results)
{
    size_t count = sweep_count_live_lines(results);
    if (count == 0)
        return;
    const struct behaviour *first = results->behaviours;
    while (!*first->remark)
        first++;
    result_add_count(report->json, "not_isolated", count);
    print(report, "\n");
    print_verdict(report, SEVERITY_ERROR,
                  "isolation: %zu of the %zu combinations are not safe. In the first, %s.", count,
                  results->count, first->remark);
}

static void print_totals(struct report *report, const struct campaign_results *results)
{
    size_t passing = 0;
    size_t unbuilt = 0;
    for (size_t i = 0; i < results->behaviour_count; i++) {
        const struct behaviour *behaviour = &results->behaviours[i];
        size_t passed = 0;
        while (passed < results->check_count && behaviour->statuses[passed] == CHECK_PASS)
            passed++;
        passing += passed == results->check_count ? behaviour->count : 0;
        unbuilt += behaviour->problem ? behaviour->count : 0;
    }
    print(report, "\nThe %zu combinations behave in %zu way%s.", results->count,
          results->behaviour_count, plural(results->behaviour_count));
    if (results->check_count > 0)
        print(report, " %zu of them pass%s every check.", passing, passing == 1 ? "es" : "");
    if (unbuilt > 0)
        print(report, " %zu cannot be built.", unbuilt);
    print(report, "\n");
}

void report_sweep(struct report *report, struct heading heading, const struct sweep *sweep,
                  const char *csv)
{
    report_baseline(report, heading, &sweep->campaign);
    report_choices(report, sweep);
    print_folded(report, sweep);
    report_rig_assumptions(report, sweep->campaign.rig);
    report_live_lines(report, &sweep->campaign.results);
    print_totals(report, &sweep->campaign.results);
    report_no_files_yet(report);
    if (csv)
        report_file(report, csv);
    struct rows rows = spell_row_ends(sweep, spell_json);
    report_write_json_with_list(report, "rows", sweep->campaign.count, spell_json_row, &rows);
    arena_finish(&rows.arena);
}
