/* sideport export: the board as Verilog, a SPICE deck or a drawing. */
#include "sim/kernel/export.h"
#include "api/call/card.h"
#include "api/call/options.h"
#include "api/call/paths.h"
#include "netlist/export/dot.h"
#include "os/files/output.h"
#include "report/library/library.h"
#include "sim/analog/spice.h"

#include <string.h>

static const struct option_group export_options = {
    "Formats",
    OPTIONS({.name = "verilog", .value = "FILE", .help = "the logic, for Icarus or Verilator"},
            {.name = "spice", .value = "FILE", .help = "the analog parts, for ngspice"},
            {.name = "dot", .value = "FILE", .help = "a drawing with cuts marked, for Graphviz"}),
};

/* It lasts as long as the result, so that each format can be asked for as a form. */
struct job {
    struct card card;
    struct exported exported;
    struct diag *diag;
};

static bool make_verilog(struct job *job, struct strbuf *out)
{
    struct arena arena = {0};
    struct sim_options options = SIM_OPTIONS_DEFAULT;
    options.corner = job->card.corner;
    struct sim_config config = export_config(job->card.netlist, options, &arena);
    struct verilog *verilog = export_verilog(&config, job->diag);
    bool made = verilog != NULL;
    if (made) {
        strbuf_append(out, strbuf_text(&verilog->text));
        job->exported.verilog_lacks_islands = verilog->has_islands;
    }
    verilog_destroy(verilog);
    arena_finish(&arena);
    return made;
}

static bool render(void *data, const char *form, struct strbuf *out)
{
    struct job *job = data;
    if (strcmp(form, export_format_names[EXPORT_VERILOG]) == 0)
        return make_verilog(job, out);
    if (strcmp(form, export_format_names[EXPORT_SPICE]) == 0)
        return spice_write(out, job->card.netlist, job->diag);
    if (strcmp(form, export_format_names[EXPORT_DOT]) != 0)
        return false;
    char *title = heading_title(card_heading(&job->card));
    job->exported.cuts_drawn = dot_write(out, job->card.board, job->card.netlist, title);
    free(title);
    return true;
}

static void forget(void *data)
{
    struct job *job = data;
    card_close(&job->card);
    free(job);
}

/* Everything is made before anything is written, so that a bad board leaves no files. */
static bool make_texts(struct call *call, struct job *job, struct strbuf *texts)
{
    bool any = false;
    for (size_t i = 0; i < EXPORT_FORMAT_COUNT; i++) {
        const char *path = option_value(call, export_format_names[i]);
        if (path && !(claim_output(call, path) && render(job, export_format_names[i], &texts[i])))
            return false;
        any |= path != NULL;
    }
    return any || call->lent ||
           diag_fail(&call->diag,
                     "nothing to export; give --verilog FILE, --spice FILE or --dot FILE");
}

/* Those that were written are reported, even if a later one fails. */
static bool write_files(struct call *call, struct job *job, const struct strbuf *texts)
{
    bool ok = true;
    for (size_t i = 0; ok && i < EXPORT_FORMAT_COUNT; i++) {
        const char *path = option_value(call, export_format_names[i]);
        ok = !path || output_write_file(path, texts[i].data, texts[i].length, &call->diag);
        job->exported.paths[i] = ok ? path : NULL;
    }
    if (ok)
        report_card(call->report, card_heading(&job->card));
    report_export(call->report, &job->exported);
    return ok;
}

static enum sideport_status run_export(struct call *call)
{
    struct job *job = must_alloc(1, sizeof *job);
    job->diag = &call->diag;
    call->answer = (struct answer){job, render, forget};
    struct strbuf texts[EXPORT_FORMAT_COUNT] = {0};
    bool ok = card_open(&job->card, call) && make_texts(call, job, texts) &&
              write_files(call, job, texts);
    for (size_t i = 0; i < EXPORT_FORMAT_COUNT; i++)
        strbuf_finish(&texts[i]);
    return ok ? card_judge_line(&job->card, call) : SIDEPORT_BAD_INPUT;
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
