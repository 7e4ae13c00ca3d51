/* `sideport parts [TYPE]`: the library, or one part as the simulator understands it. */
#include "api/unsorted/part_sheet.h"
#include "netlist/part/library.h"
#include "report/core/json.h"
#include "report/core/print.h"

static bool show_part(struct call *call, struct library *library, const char *name)
{
    const struct part *part = library_find(library, name, &call->diag);
    if (part)
        report_part(call, part);
    return part != NULL;
}

static bool list_parts(struct call *call, struct library *library)
{
    size_t count = 0;
    const struct library_entry *entries = library_list(library, &count, &call->diag);
    if (!entries)
        return false;
    cJSON *parts = cJSON_AddArrayToObject(call->report->json, "parts");
    struct table table = {.has_heading = true};
    table_row(&table, "Type\tPart");
    for (const struct library_entry *entry = entries; entry < entries + count; entry++) {
        cJSON *object = result_append_object(parts);
        cJSON_AddStringToObject(object, "name", entry->name);
        cJSON_AddStringToObject(object, "title", entry->title);
        result_add_texts(object, "types", entry->types, entry->type_count);
        table_row(&table, "%s\t%s", entry->name, entry->title);
    }
    table_print(call->report, &table);
    print(call->report, "\n");
    print_wrapped(call->report, STYLE_DIM, 0,
                  "For x put LS, HC or HCT, and for N a number. A memory takes a speed, as in "
                  "27C256-150. `sideport parts 74LS74` shows one part.");
    return true;
}

static enum sideport_status run_parts(struct call *call)
{
    struct library *library = library_create();
    bool ok = call->operand_count ? show_part(call, library, call->operands[0])
                                  : list_parts(call, library);
    library_destroy(library);
    return ok ? SIDEPORT_OK : SIDEPORT_BAD_INPUT;
}

const struct command parts_command = {
    .name = "parts",
    .operands = "[TYPE]",
    .summary = "List the part library, or show one part",
    .description = "With a TYPE, shows the pinout, function, timing and sources that a simulation "
                   "uses. The name may be typed as it is printed on the chip.",
    .examples = EXAMPLES("parts", "parts SN74LS240N", "parts coleco-edge --json"),
    .max_operands = 1,
    .run = run_parts,
};
