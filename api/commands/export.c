/* sideport export: the board as Verilog, a SPICE deck or a drawing. */
#include "api/call/call.h"
#include "report/library/library.h"

#include <string.h>

static const struct option_group export_options = {
    "Formats",
    OPTIONS({.name = "verilog", .value = "FILE", .help = "the logic, for Icarus or Verilator"},
            {.name = "spice", .value = "FILE", .help = "the analog parts, for ngspice"},
            {.name = "dot", .value = "FILE", .help = "a drawing with cuts marked, for Graphviz"}),
};

static bool make_verilog(struct call *call, struct exported *exported, struct strbuf *out)
{
    struct sim_options options = SIM_OPTIONS_DEFAULT;
    options.corner = call->card.corner;
    struct sim_config config = export_config(call->card.netlist, options, &call->arena);
    struct verilog *verilog = export_verilog(&config, &call->diag);
    if (!verilog)
        return false;
    strbuf_append(out, strbuf_text(&verilog->text));
    exported->verilog_lacks_islands = verilog->has_islands;
    verilog_destroy(verilog);
    return true;
}

static bool render(struct call *call, const char *form, struct strbuf *out)
{
    struct exported *exported = call->answer.data;
    if (strcmp(form, export_format_names[EXPORT_VERILOG]) == 0)
        return make_verilog(call, exported, out);
    if (strcmp(form, export_format_names[EXPORT_SPICE]) == 0)
        return spice_write(out, call->card.netlist, &call->diag);
    if (strcmp(form, export_format_names[EXPORT_DOT]) != 0)
        return false;
    const char *title = heading_title(card_heading(call), &call->arena);
    exported->cuts_drawn = dot_write(out, call->card.board, call->card.netlist, title);
    return true;
}

/* Everything is made before anything is written, so that a bad board leaves no files. */
static bool make_texts(struct call *call, struct strbuf *texts)
{
    bool any = false;
    for (size_t i = 0; i < EXPORT_FORMAT_COUNT; i++) {
        const char *path = option_value(call, export_format_names[i]);
        if (path && !(claim_output(call, path) && render(call, export_format_names[i], &texts[i])))
            return false;
        any |= path != NULL;
    }
    return any || call->lender ||
           diag_fail(&call->diag,
                     "nothing to export; give --verilog FILE, --spice FILE or --dot FILE");
}

/* Those that were written are reported, even if a later one fails. */
static bool write_files(struct call *call, struct exported *exported, const struct strbuf *texts)
{
    bool ok = true;
    for (size_t i = 0; ok && i < EXPORT_FORMAT_COUNT; i++) {
        const char *path = option_value(call, export_format_names[i]);
        ok = !path || output_write_file(path, texts[i].data, texts[i].length, &call->diag);
        exported->paths[i] = ok ? path : NULL;
    }
    if (ok)
        report_card(call->report, card_heading(call));
    report_export(call->report, exported);
    return ok;
}

static bool run_export(struct call *call)
{
    struct exported *exported = arena_alloc(&call->arena, 1, sizeof *exported);
    call->answer = (struct answer){exported, render, NULL};
    struct strbuf texts[EXPORT_FORMAT_COUNT] = {0};
    bool ok = card_open(call) && make_texts(call, texts) && write_files(call, exported, texts);
    for (size_t i = 0; i < EXPORT_FORMAT_COUNT; i++)
        strbuf_finish(&texts[i]);
    if (ok)
        card_judge_line(call);
    return ok;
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
