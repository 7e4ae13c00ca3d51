#include "report/library/library.h"

static void print_revision(struct report *report, const struct netlist *netlist,
                           const struct copy *copy)
{
    if (copy->is_new && copy->from)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "Your board is the new revision %s, made from revision %s%s", copy->revision,
                      copy->from, netlist->edit_count ? " by these edits:" : " with no edits.");
    else if (copy->is_new)
        print_wrapped(report, STYLE_PLAIN, 0, "Your board is the new revision %s%s", copy->revision,
                      netlist->edit_count ? ", with these edits:" : ".");
    else if (netlist->edit_count)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "Revision %s now ends with these edits:", copy->revision);
    for (size_t i = 0; i < netlist->edit_count; i++)
        print(report, "  %s\n", netlist->edits[i]);
    if (copy->original)
        print_wrapped(report, STYLE_PLAIN, 0, "Revision %s is the board as it was.",
                      copy->original);
    if (copy->revision)
        print_wrapped(report, STYLE_PLAIN, 0, "Commands take revision %s unless you give --rev.",
                      copy->revision);
}

/* `arguments` begin with the board. `first` go before the others, and may be NULL. */
static void suggest(struct report *report, const char *question, struct argument *arguments,
                    struct argument *first)
{
    struct argument board = *arguments;
    if (first) {
        struct argument *last = first;
        while (last->next)
            last = last->next;
        last->next = board.next;
        board.next = first;
    }
    const struct query query = {question, &board};
    print(report, "  %s\n", report_keep(report, shell_spell(&query, SYSTEM_SHELL)));
    result_append_text(result_list(report->json, "next"),
                       report_keep(report, shell_spell_for_json(&query)));
}

static void print_next_steps(struct report *report, const struct copy *copy,
                             struct argument *arguments, const char *plan)
{
    struct argument *checked = NULL;
    struct argument **end = &checked;
    if (copy->revision)
        end = argument_insert(end, "rev", copy->revision, &report->scratch);
    if (plan)
        argument_insert(end, "plan", plan, &report->scratch);
    print(report, "Nothing was checked yet. To try the board:\n");
    suggest(report, "check", arguments, checked);
    if (copy->can_dial)
        suggest(report, "dial", arguments, &(struct argument){.value = "555"});
    struct argument in_place = {.option = "in-place"};
    struct argument board = {.value = arguments->value, .next = &in_place};
    if (plan)
        argument_insert(&in_place.next, "plan", plan, &report->scratch);
    print(report, "To save more edits, put them after this:\n  %s\n",
          report_keep(report, shell_spell(&(struct query){"copy", &board}, SYSTEM_SHELL)));
}

void report_copy(struct report *report, const struct copy_config *config, const struct copy *copy,
                 struct argument *arguments, const char *plan)
{
    const struct netlist *netlist = config->netlist;
    result_add_text(report->json, "board", netlist->name);
    result_add_text(report->json, "folder", config->folder);
    result_add_text(report->json, "revision", copy->revision);
    result_add_text(report->json, "from", copy->from);
    result_add_texts(report->json, "edits", netlist->edits, netlist->edit_count);
    print_warnings(report, copy->warnings, copy->warning_count);

    report_no_files_yet(report);
    for (size_t i = 0; i < copy->file_count; i++)
        report_file(report, copy->files[i]);
    if (copy->file_count == 0)
        print(report, "There was nothing new to save, so no file was changed.\n");
    print_gap(report);
    print_revision(report, netlist, copy);
    if (config->is_shared)
        result_add_texts(report->json, "left_out", copy->left_out, copy->left_out_count);
    for (size_t i = 0; i < copy->left_out_count; i++)
        print_wrapped(report, STYLE_WARNING, 0, "%s", copy->left_out[i]);
    if (!copy->has_plan)
        print_wrapped(report, STYLE_PLAIN, 0,
                      "The board has no plan, so `check` uses the default one.");
    print_gap(report);
    print_next_steps(report, copy, arguments, plan);
}
