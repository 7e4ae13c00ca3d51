#include "report/run/run.h"

#include <inttypes.h>

#define TEXT_COLUMNS "%12s  %-4s  %-13s  %-3s  %-4s  %-4s  %s%s%s\n"

static void write_line(FILE *stream, bool csv, const char *const cells[8])
{
    if (!csv) {
        fprintf(stream, TEXT_COLUMNS, cells[0], cells[1], cells[2], cells[3], cells[4], cells[5],
                cells[6], *cells[7] ? "  ; " : "", cells[7]);
        return;
    }
    struct strbuf line = {0};
    for (size_t i = 0; i < 8; i++) {
        escape_csv(&line, cells[i]);
        strbuf_append_char(&line, i < 7 ? ',' : '\n');
    }
    fputs(strbuf_text(&line), stream);
    strbuf_finish(&line);
}

void io_log_heading(FILE *stream, bool csv)
{
    write_line(stream, csv,
               (const char *const[]){"seconds", "pc", "instruction", "dir", "port", "byte",
                                     "answered", csv ? "label" : ""});
}

void io_log_line(FILE *stream, bool csv, const struct bus_cycle *cycle, const char *instruction,
                 const struct labels *labels)
{
    const char *device = cycle->deselected ? NULL : cycle->route.device;
    const char *card = bus_cycle_surely_has_card(cycle) ? "card"
                       : bus_cycle_may_have_card(cycle) ? "perhaps card"
                                                        : NULL;
    const char *mark = csv ? "0x" : ""; /* or a spreadsheet takes 1E03 for a number */
    char seconds[32];
    char pc[8];
    char port[8];
    char byte[8];
    char who[48];
    snprintf(seconds, sizeof seconds, "%" PRId64 ".%09" PRId64, cycle->start / PS_PER_S,
             cycle->start % PS_PER_S / PS_PER_NS);
    snprintf(pc, sizeof pc, "%s%04X", mark, cycle->pc);
    snprintf(port, sizeof port, "%s%02X", mark, cycle->address & 0xFFU);
    snprintf(byte, sizeof byte, "%s%02X", mark, cycle->data);
    snprintf(who, sizeof who, "%s%s%s", device ? device : "", device && card ? " and " : "",
             card ? card : "");
    char *label = labels_describe(labels, cycle->pc);
    write_line(stream, csv,
               (const char *const[]){seconds, pc, instruction, cycle_kind_name(cycle->kind), port,
                                     byte, *who ? who : "nobody", label ? label : ""});
    free(label);
}
