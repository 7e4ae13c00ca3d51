#include "api/call/options.h"
#include "api/call/paths.h"
#include "base/core/strbuf.h"
#include "netlist/board/board.h"
#include "netlist/import/update/update.h"
#include "report/core/json.h"
#include "report/core/print.h"

static const struct option_group import_options = {
    "Import",
    OPTIONS(
        {.name = "connector",
         .value = "REF",
         .repeats = true,
         .help = "the bus connector, and any further rows of it (default: found by its names)"},
        {.name = "bus",
         .choices = CHOICES("auto", "coleco-edge", "rc2014-bus"),
         .help = "its pinout; auto goes by the names of its pins and nets"},
        {.name = "map",
         .value = "FILE",
         .help = "its pinout from a file, with a pin and a signal on each line: B22 A5"},
        {.name = "output",
         .letter = 'o',
         .value = "FILE",
         .help =
             "the board file to write; your changes to it are kept (default: only the summary)"}),
};

static struct import *read_design(struct call *call)
{
    const char *path = call->operands[0];
    struct strbuf connectors = {0};
    size_t at = 0;
    for (const char *ref; (ref = option_next(call, "connector", &at));)
        strbuf_printf(&connectors, "%s%s", connectors.length ? "," : "", ref);
    const struct import_options options = {
        .connectors = connectors.data,
        .bus = option_value(call, "bus"),
        .map_path = option_value(call, "map"),
    };
    char *text = file_read_text(path, IMPORT_MAX_BYTES, &call->diag);
    const char *output = option_value(call, "output");
    struct import *import = NULL;
    if (text)
        import = output ? import_update(text, path, &options, output, &call->diag)
                        : import_kicad(text, path, &options, &call->diag);
    free(text);
    strbuf_finish(&connectors);
    return import;
}

static void report_notes(struct call *call, const struct import *import, enum import_weight weight,
                         const char *key, const char *heading)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, key);
    for (size_t i = 0; i < import->note_count; i++) {
        const struct import_note *note = &import->notes[i];
        if (note->weight != weight)
            continue;
        if (!list->child)
            print_styled(call->report,
                         weight == IMPORT_WARNING || weight == IMPORT_NOT_KEPT ? STYLE_WARNING
                                                                               : STYLE_BOLD,
                         "\n%s\n", heading);
        print(call->report, "  - ");
        print_wrapped(call->report, STYLE_PLAIN, 4, "%s", note->line);
        cJSON *entry = result_append_object(list);
        cJSON_AddItemToObject(entry, "subjects",
                              cJSON_CreateStringArray(note->subjects, (int)note->subject_count));
        cJSON_AddStringToObject(entry, "text", note->text);
    }
}

/* A board can be wrong in ways that only loading it shows, such as a chip without its supply. */
static void report_dead_chips(struct call *call, const struct netlist *netlist)
{
    cJSON *list = cJSON_AddArrayToObject(call->report->json, "dead");
    for (size_t i = 0; i < netlist->component_count; i++) {
        const struct component *component = &netlist->components[i];
        if (component->powered)
            continue;
        if (!list->child)
            print_styled(call->report, STYLE_WARNING,
                         "\nDead, for want of a supply that suits them (see \"supplies\")\n ");
        print(call->report, " %s", component->ref);
        result_append_text(list, component->ref);
    }
    if (list->child)
        print_gap(call->report);
}

static void report(struct call *call, const struct import *import, const struct netlist *netlist)
{
    const char *output = option_value(call, "output");
    print_styled(call->report, STYLE_BOLD, "%s", call->operands[0]);
    print(call->report, " (%s)\n%zu parts, %zu nets", import->format, import->part_count,
          import->net_count);
    if (import->connector)
        print(call->report, "; the bus connector is %s (%s)", import->connector, import->bus);
    print(call->report, "\n");
    result_add_text(call->report->json, "format", import->format);
    cJSON_AddNumberToObject(call->report->json, "parts", (double)import->part_count);
    cJSON_AddNumberToObject(call->report->json, "nets", (double)import->net_count);
    result_add_text(call->report->json, "connector", import->connector);
    result_add_text(call->report->json, "bus", import->bus);
    result_add_text(call->report->json, "output", output);
    report_notes(call, import, IMPORT_WARNING, "warnings", "Not understood, or assumed");
    report_dead_chips(call, netlist);
    report_notes(call, import, IMPORT_REMARK, "remarks", "Also");
    report_notes(call, import, IMPORT_UPDATED, "updated", "Changed since the last import");
    report_notes(call, import, IMPORT_KEPT, "kept", "Kept from the file that was there");
    report_notes(call, import, IMPORT_NOT_KEPT, "not_kept", "Not kept");
    result_add_text(call->report->json, "backup", import->backup_path);
    if (import->backup_path)
        print(call->report, "\nWrote %s, and saved the old one as %s\n", output,
              import->backup_path);
    else if (output)
        print(call->report, "\nWrote %s\n", output);
    else
        print(call->report, "\nNothing was written; -o FILE writes the board file.\n");
}

static enum sideport_status import_design(struct call *call)
{
    const char *output = option_value(call, "output");
    if (!claim_input(call, call->operands[0]) || !claim_input(call, option_value(call, "map")) ||
        !claim_output(call, output))
        return SIDEPORT_BAD_INPUT;
    struct import *import = read_design(call);
    if (!import)
        return SIDEPORT_BAD_INPUT;
    struct diag *diag = &call->diag;
    struct board *board = output ? board_parse_file(import->board_text, output, diag)
                                 : board_parse(import->board_text, "the imported board", diag);
    struct netlist *netlist = board ? board_build(board, NULL, NULL, 0, diag) : NULL;
    bool ok = netlist && (!output || import_save(import, output, diag));
    if (ok)
        report(call, import, netlist);
    netlist_destroy(netlist);
    board_destroy(board);
    import_destroy(import);
    return ok ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
}

const struct command import_command = {
    .name = "import",
    .operands = "FILE",
    .summary = "Turn a KiCad design into a board file",
    .description = "Reads a .kicad_pcb, or a netlist (.net or XML), of KiCad 4 to 10, and lists "
                   "what it had to assume or did not understand. Every command also takes such a "
                   "file directly as its BOARD. lamp.net is in the manual's docs/examples.",
    .examples = EXAMPLES("import lamp.net -o card.json", "import card.kicad_pcb -o card.json",
                         "import card.net --connector J1 --bus rc2014-bus -o card.json",
                         "import card.net --connector J6 --map edge.txt -o card.json"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&import_options),
    .run = import_design,
};
