#include "api/call/card.h"
#include "netlist/board/board.h"
#include "report/core/json.h"
#include "report/core/print.h"

static cJSON *revision_json(const struct revision *revision)
{
    cJSON *object = cJSON_CreateObject();
    result_add_text(object, "name", revision->name);
    result_add_text(object, "from", revision->parent ? revision->parent->name : NULL);
    result_add_text(object, "note", revision->note);
    result_add_texts(object, "edits", revision->edits, revision->edit_count);
    return object;
}

static cJSON *board_json(const struct board_info *info)
{
    cJSON *object = cJSON_CreateObject();
    result_add_text(object, "name", info->name);
    result_add_text(object, "title", info->title);
    result_add_text(object, "note", info->note);
    result_add_text(object, "default_revision",
                    info->default_revision ? info->default_revision->name : NULL);
    cJSON *revisions = cJSON_AddArrayToObject(object, "revisions");
    for (size_t i = 0; i < info->revision_count; i++)
        cJSON_AddItemToArray(revisions, revision_json(&info->revisions[i]));
    return object;
}

static void add_recipe(struct table *table, const struct revision *revision)
{
    if (revision->parent) {
        table_row(table, "\t  from %s", revision->parent->name);
        table_style(table, STYLE_DIM);
    }
    for (size_t i = 0; i < revision->edit_count; i++) {
        table_row(table, "\t  %s", revision->edits[i]);
        table_style(table, STYLE_DIM);
    }
}

static void print_board(const struct call *call, const struct board_info *info, bool in_full)
{
    print_styled(call->report, STYLE_BOLD, "%s", info->name);
    print(call->report, "%s%s\n", info->title ? ": " : "", info->title ? info->title : "");
    if (in_full && info->note) {
        print_paragraphs(call->report, STYLE_PLAIN, 0, info->note);
        print(call->report, "\n");
    }
    struct table table = {.indent = 2};
    for (size_t i = 0; i < info->revision_count; i++) {
        const struct revision *revision = &info->revisions[i];
        table_row(&table, "%s%s\t%s", revision->name,
                  revision == info->default_revision ? " (default)" : "",
                  revision->note ? revision->note : "");
        if (in_full)
            add_recipe(&table, revision);
    }
    table_print(call->report, &table);
}

static bool show_board(struct call *call, cJSON *list, const char *name)
{
    struct board *board = board_load(name, &call->diag);
    if (!board)
        return false;
    const struct board_info *info = board_info(board);
    print_board_warnings(call, board);
    if (list->child)
        print(call->report, "\n");
    print_board(call, info, call->operand_count > 0);
    cJSON_AddItemToArray(list, board_json(info));
    board_destroy(board);
    return true;
}

static enum sideport_status list_boards(struct call *call)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "boards");
    if (call->operand_count)
        return show_board(call, list, call->operands[0]) ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
    char name[BOARD_NAME_SIZE];
    for (size_t i = 0; board_shipped_name(i, name); i++) {
        if (!show_board(call, list, name))
            return SIDEPORT_BAD_INPUT;
    }
    return SIDEPORT_OK;
}

const struct command boards_command = {
    .name = "boards",
    .operands = "[BOARD]",
    .summary = "List the shipped boards and their revisions",
    .description = "With a shipped board's name, or the path of a board of your own, checks that "
                   "board and shows the edits that make each of its revisions.",
    .examples = EXAMPLES("boards", "boards pcb42730"),
    .max_operands = 1,
    .run = list_boards,
};
