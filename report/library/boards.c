#include "report/library/library.h"

const char *const export_format_names[EXPORT_FORMAT_COUNT] = {"verilog", "spice", "dot"};

static void fill_board(cJSON *object, const struct board_info *info)
{
    result_add_text(object, "name", info->name);
    result_add_text(object, "title", info->title);
    result_add_text(object, "note", info->note);
    result_add_text(object, "default_revision",
                    info->default_revision ? info->default_revision->name : NULL);
    cJSON *revisions = result_list(object, "revisions");
    for (size_t i = 0; i < info->revision_count; i++) {
        const struct revision *revision = &info->revisions[i];
        cJSON *entry = result_append_object(revisions);
        result_add_text(entry, "name", revision->name);
        result_add_text(entry, "from", revision->parent ? revision->parent->name : NULL);
        result_add_text(entry, "note", revision->note);
        result_add_texts(entry, "edits", revision->edits, revision->edit_count);
    }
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

void report_no_boards_yet(struct report *report)
{
    result_list(report->json, "boards");
}

void report_board(struct report *report, const struct board_info *info, bool in_full)
{
    fill_board(result_append_object(result_list(report->json, "boards")), info);
    print_gap(report);
    print_styled(report, STYLE_BOLD, "%s", info->name);
    print(report, "%s%s\n", info->title ? ": " : "", info->title ? info->title : "");
    if (in_full && info->note) {
        print_paragraphs(report, STYLE_PLAIN, 0, info->note);
        print_gap(report);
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
    table_print(report, &table);
}

void report_export(struct report *report, const struct exported *exported)
{
    cJSON *files = cJSON_AddObjectToObject(report->json, "files");
    for (enum export_format format = 0; format < EXPORT_FORMAT_COUNT; format++) {
        if (!exported->paths[format])
            continue;
        result_add_text(files, export_format_names[format], exported->paths[format]);
        print(report, "Wrote %s: ", exported->paths[format]);
        if (format == EXPORT_VERILOG)
            print(report, "Verilog, whose top module is called card.%s\n",
                  exported->verilog_lacks_islands ? " The analog parts are left out." : "");
        else if (format == EXPORT_SPICE)
            print(report, "the analog parts, as a deck for ngspice -b.\n");
        else
            print(report, "a drawing for Graphviz, with %zu cut%s.\n", exported->cuts_drawn,
                  plural(exported->cuts_drawn));
    }
}

void report_selftest(struct report *report, const struct board_info *board, const char *path,
                     size_t size)
{
    result_add_text(report->json, "file", path);
    result_add_count(report->json, "bytes", size);
    result_add_text(report->json, "board", board->name);
    print(report, "Wrote %s, a cartridge of %zuK.\n", path, size / 1024);
    print_wrapped(
        report, STYLE_WARNING, 0,
        "Before you run it, unplug any telephone line from the card, and take out all "
        "other cards: it switches the card's outputs, and writes to ports near its own.%s",
        board->shipped ? " It has run only in the simulator, never on real hardware." : "");
    print_wrapped(report, STYLE_PLAIN, 0,
                  "On an ADAM, start it with the cartridge reset. Then give what the screen shows "
                  "to `sideport diagnose`.");
}
