/* A matrix's warnings, each told once however many of its cells have it. */
#include "report/checks/checks.h"

#include <string.h>

enum {
    MOST_NAMED = 12
};

/* One warning, or all of a kind that the plan accepts for one reason. */
struct group {
    const struct check_finding *first;
    const char *pin;
    struct strbuf text;
    struct name_list further_pins;
    bool *rows, *columns;
};

struct gathering {
    struct digest *digest;
    struct group *groups;
    size_t count;
    struct map by_text, by_reason;
};

/* Lint and each simulation may tell of one thing in their own words. The first stands for all. */
static const struct check_finding *first_alike(const struct matrix *matrix, size_t row,
                                               const struct check_finding *finding)
{
    for (size_t column = 0; column < matrix->rig->check_count; column++) {
        const struct check_result *result = &matrix->rows[row].cells[column].result;
        for (size_t i = 0; i < result->finding_count; i++) {
            if (check_findings_alike(&result->findings[i], finding))
                return &result->findings[i];
        }
    }
    return finding;
}

static size_t add_group(struct gathering *all, const struct check_finding *finding, const char *pin,
                        const char *text)
{
    struct digest *digest = all->digest;
    const struct matrix *matrix = digest->matrix;
    struct group *group = ARRAY_PUSH(all->groups, all->count);
    *group = (struct group){
        .first = finding,
        .pin = pin ? arena_strdup(&digest->arena, pin) : NULL,
        .further_pins.most = MOST_NAMED,
        .rows = arena_alloc(&digest->arena, matrix->row_count, sizeof(bool)),
        .columns = arena_alloc(&digest->arena, matrix->rig->check_count, sizeof(bool)),
    };
    strbuf_append(&group->text, text);
    return all->count - 1;
}

static struct group *find_group(struct gathering *all, size_t row,
                                const struct check_finding *finding)
{
    const struct netlist *netlist = all->digest->matrix->rows[row].specimen.netlist;
    struct strbuf text = {0};
    check_finding_spell(first_alike(all->digest->matrix, row, finding), netlist, &text);
    char *reason = must_format("%s %s", finding->kind, finding->accepted ? finding->accepted : "");
    char *key = must_format("%s\n%s", reason, text.data);
    if (map_get(&all->by_text, key) == MAP_MISSING) {
        char name[PIN_NAME_SIZE];
        const char *pin =
            finding->pin_count ? netlist_pin_name(netlist, finding->pins[0], name) : NULL;
        size_t index = finding->accepted && pin ? map_get(&all->by_reason, reason) : MAP_MISSING;
        if (index == MAP_MISSING)
            index = add_group(all, finding, pin, text.data);
        else if (!all->groups[index].pin || strcmp(pin, all->groups[index].pin) != 0)
            name_list_add(&all->groups[index].further_pins, pin);
        map_add(&all->by_text, key, index);
        map_add(&all->by_reason, reason, index);
    }
    struct group *group = &all->groups[map_get(&all->by_text, key)];
    free(key);
    free(reason);
    strbuf_finish(&text);
    return group;
}

static void append_names(struct strbuf *out, const char *lead, struct name_list *list, bool wanted)
{
    char *names = name_list_take(list);
    if (wanted)
        strbuf_printf(out, " %s %s.", lead, names);
    free(names);
}

static void add_warning(struct digest *digest, struct group *group)
{
    const struct matrix *matrix = digest->matrix;
    struct name_list rows = {.most = MOST_NAMED};
    struct name_list columns = {.most = MOST_NAMED};
    for (size_t row = 0; row < matrix->row_count; row++) {
        if (group->rows[row])
            name_list_add(&rows, matrix->rows[row].name);
    }
    for (size_t column = 0; column < matrix->rig->check_count; column++) {
        if (group->columns[column])
            name_list_add(&columns, rig_check(matrix->rig, column)->name);
    }
    append_names(&group->text, "The same goes for", &group->further_pins,
                 group->further_pins.count > 0);
    struct strbuf where = {0};
    append_names(&where, rows.count == 1 ? "Revision:" : "Revisions:", &rows,
                 rows.count < matrix->row_count);
    append_names(&where, columns.count == 1 ? "Check:" : "Checks:", &columns,
                 columns.count < matrix->rig->check_count);
    *ARRAY_PUSH(digest->warnings, digest->warning_count) = (struct warning){
        .severity = group->first->severity,
        .kind = group->first->kind,
        .pin = group->pin,
        .text = arena_take(&digest->arena, &group->text),
        .where = arena_take(&digest->arena, &where),
        .accepted = group->first->accepted,
    };
}

void digest_warnings(struct digest *digest)
{
    const struct matrix *matrix = digest->matrix;
    struct gathering all = {.digest = digest};
    for (size_t row = 0; row < matrix->row_count; row++) {
        for (size_t column = 0; column < matrix->rig->check_count; column++) {
            const struct check_result *result = &matrix->rows[row].cells[column].result;
            for (size_t i = 0; i < result->finding_count; i++) {
                if (!result->findings[i].warns)
                    continue;
                struct group *group = find_group(&all, row, &result->findings[i]);
                group->rows[row] = group->columns[column] = true;
            }
        }
    }
    for (int rank = SEVERITY_ERROR; rank >= SEVERITY_NOTE; rank--) {
        for (size_t i = 0; i < all.count; i++) {
            const struct check_finding *first = all.groups[i].first;
            if ((int)(first->accepted ? SEVERITY_NOTE : first->severity) == rank)
                add_warning(digest, &all.groups[i]);
        }
    }
    free(all.groups);
    map_finish(&all.by_text);
    map_finish(&all.by_reason);
}
