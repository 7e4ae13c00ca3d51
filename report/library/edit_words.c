/* An edit in the words of the bench. */
#include "report/library/library.h"

#include <string.h>

/* A name that is no pin of a fitted part, as a net's is, stays as it was typed. */
static const char *spell_point(const struct netlist *before, const char *name, struct arena *arena)
{
    struct netlist_point point;
    if (!before || !netlist_find_point(before, name, &point, &(struct diag){0}) ||
        point.pin.component == NO_INDEX)
        return name;
    return arena_strdup(arena, bench_lead(before, point.pin).text);
}

static const char *spell_points(const struct netlist *before, char *list, const char *between,
                                struct arena *arena)
{
    struct strbuf out = {0};
    for (char *name; (name = text_next_word(&list, ","));)
        strbuf_printf(&out, "%s%s", out.length ? between : "",
                      spell_point(before, text_trim(name), arena));
    return arena_take(arena, &out);
}

/* The ends of a resistor go by what they were wired to before the edit. */
static const char *spell_rework(const struct board *board, const struct netlist *netlist,
                                size_t index, struct edit edit, struct arena *arena)
{
    struct netlist *before =
        board_build(board, netlist->revision, netlist->edits, index, &(struct diag){0});
    char *list = arena_strdup(arena, edit.operands);
    const char *words =
        edit.kind == EDIT_CUT
            ? arena_format(arena, "Cut free %s", spell_points(before, list, " and ", arena))
            : arena_format(arena, "Solder a wire from %s",
                           spell_points(before, list, " to ", arena));
    netlist_destroy(before);
    return words;
}

const char *edit_words(const struct board *board, const struct netlist *netlist, size_t index,
                       struct arena *arena)
{
    struct edit edit;
    if (!edit_parse(netlist->edits[index], &edit, &(struct diag){0}))
        return netlist->edits[index];
    if (edit.kind == EDIT_CUT || edit.kind == EDIT_JUMPER)
        return spell_rework(board, netlist, index, edit, arena);
    if (edit.kind == EDIT_REMOVE)
        return arena_format(arena, "Take %s out", edit.operands);
    if (edit.kind == EDIT_LOW || edit.kind == EDIT_HIGH)
        return arena_format(arena, "Put %s at the %s end of its tolerance", edit.operands,
                            edit.kind == EDIT_LOW ? "low" : "high");
    char *value = arena_strdup(arena, edit.operands);
    const char *subject = text_trim(text_cut(&value, "="));
    if (edit.kind != EDIT_ADD)
        return arena_format(arena, "Change %s to %s", subject, text_trim(value));
    const char *type = text_trim(text_cut(&value, ":"));
    return arena_format(arena, "Fit %s, a new %s%s%s", subject, type, value ? ": " : "",
                        value ? text_trim(value) : "");
}
