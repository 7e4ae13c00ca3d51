/* sideport export: the board as Verilog, a SPICE deck or a drawing. */
#include "sim/kernel/export.h"
#include "api/call/card.h"
#include "api/call/options.h"
#include "api/call/paths.h"
#include "api/unsorted/line_safety.h"
#include "base/text/name_list.h"
#include "netlist/export/dot.h"
#include "os/files/output.h"
#include "report/core/print.h"
#include "sim/analog/spice.h"

#include <string.h>

static const struct option_group export_options = {
    "Formats",
    OPTIONS({.name = "verilog", .value = "FILE", .help = "the logic, for Icarus or Verilator"},
            {.name = "spice", .value = "FILE", .help = "the analog parts, for ngspice"},
            {.name = "dot", .value = "FILE", .help = "a drawing with cuts marked, for Graphviz"}),
};

struct product {
    struct strbuf text;
    struct strbuf remark;
};

static bool make_verilog(struct product *product, const struct card *card, struct diag *diag)
{
    struct arena arena = {0};
    struct sim_options options = SIM_OPTIONS_DEFAULT;
    options.corner = card->corner;
    struct sim_config config = export_config(card->netlist, options, &arena);
    struct verilog *verilog = export_verilog(&config, diag);
    bool made = verilog != NULL;
    if (made) {
        strbuf_append(&product->text, strbuf_text(&verilog->text));
        strbuf_printf(&product->remark, "Verilog, top module card%s",
                      verilog->has_islands ? "; the analog parts are left out" : "");
    }
    verilog_destroy(verilog);
    arena_finish(&arena);
    return made;
}

static bool make_spice(struct product *product, const struct card *card, struct diag *diag)
{
    strbuf_append(&product->remark, "the analog parts, as a deck for ngspice -b");
    return spice_write(&product->text, card->netlist, diag);
}

static bool make_dot(struct product *product, const struct card *card, struct diag *diag)
{
    (void)diag;
    char *title = card_title(card);
    size_t cuts = dot_write(&product->text, card->board, card->netlist, title);
    strbuf_printf(&product->remark, "a drawing for Graphviz, with %zu cut%s", cuts, plural(cuts));
    free(title);
    return true;
}

static const struct format {
    const char *option;
    bool (*make)(struct product *product, const struct card *card, struct diag *diag);
} formats[] = {{"verilog", make_verilog}, {"spice", make_spice}, {"dot", make_dot}};

/* Everything is made before anything is written, so that a failure leaves no files. */
static bool export_card(struct call *call, const struct card *card, struct product *products)
{
    bool any = false;
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        const char *path = option_value(call, formats[i].option);
        if (path && !(claim_output(call, path) && formats[i].make(&products[i], card, &call->diag)))
            return false;
        any |= path != NULL;
    }
    if (!any)
        return diag_fail(&call->diag,
                         "nothing to export; give --verilog FILE, --spice FILE or --dot FILE");
    cJSON *files = cJSON_AddObjectToObject(call->report->json, "files");
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        const char *path = option_value(call, formats[i].option);
        if (!path)
            continue;
        if (!output_write_file(path, products[i].text.data, products[i].text.length, &call->diag))
            return false;
        cJSON_AddStringToObject(files, formats[i].option, path);
    }
    return true;
}

static void report(struct call *call, const struct card *card, const struct product *products)
{
    card_report(card, call);
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        const char *path = option_value(call, formats[i].option);
        if (path)
            print(call->report, "Wrote %s: %s.\n", path, strbuf_text(&products[i].remark));
    }
}

static enum sideport_status run_export(struct call *call)
{
    struct card card = {0};
    struct product products[ARRAY_LENGTH(formats)] = {0};
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (card_open(&card, call) && export_card(call, &card, products)) {
        report(call, &card, products);
        status = report_line_safety(call, card.netlist);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++) {
        strbuf_finish(&products[i].text);
        strbuf_finish(&products[i].remark);
    }
    card_close(&card);
    return status;
}

const struct command export_command = {
    .name = "export",
    .operands = "BOARD",
    .summary = "Write a board as Verilog, a SPICE deck or a drawing",
    .description =
        "Any of the formats can be asked for together. The Verilog is generated from the "
        "same part data that sideport simulates, with the delays of --corner.",
    .examples =
        EXAMPLES("export pcb42730 --rev uncut --verilog card.v", "export pcb42730 --dot card.dot"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&export_options, &board_options),
    .run = run_export,
};
