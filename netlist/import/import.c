#include "netlist/import/import.h"

#include "netlist/import/design.h"
#include "netlist/import/labels.h"

const char *import_net_name(struct arena *arena, const char *name)
{
    return label_plain(arena, label_without_sheet(name));
}

static struct import *gather_result(struct design *design)
{
    struct import result = {0};
    char *text = design_write(design, &result.part_count, &result.net_count);
    struct arena *arena = &result.arena;
    result.board_text = arena_strdup(arena, text);
    free(text);
    result.format = arena_strdup(arena, design->format);
    if (design->bus) {
        result.connector = arena_strdup(arena, design->bus->ref);
        result.bus = arena_strdup(arena, design->bus->type);
    }
    import_notes_publish(&design->notes, &result);
    return must_copy(&result, 1, sizeof result);
}

struct import *import_kicad(const char *text, const char *path,
                            const struct import_options *options, struct diag *diag)
{
    struct design design;
    design_init(&design, path, diag);
    struct import *result = NULL;
    if (design_read_kicad(&design, text)) {
        design_identify_parts(&design);
        design_leave_out_bias(&design);
        if (design_attach_bus(&design, options)) {
            design_find_supplies(&design);
            design_note_parts(&design);
            result = gather_result(&design);
        }
    }
    design_finish(&design);
    return result;
}

void import_destroy(struct import *import)
{
    if (!import)
        return;
    arena_finish(&import->arena);
    free(import);
}
