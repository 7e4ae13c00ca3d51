#include "api/run/io_log.h"

#include "api/call/options.h"
#include "api/call/outputs.h"
#include "base/text/escape.h"
#include "base/text/text.h"
#include "host/observe/causes.h"
#include "os/files/file.h"
#include "report/core/print.h"

#include <inttypes.h>

#define TEXT_COLUMNS "%12s  %-4s  %-13s  %-3s  %-4s  %-4s  %s%s%s\n"

static void write_line(const struct io_log *log, const char *const cells[8])
{
    FILE *stream = log->output.stream;
    if (!log->csv) {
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

static bool may_have_card(const struct bus_cycle *cycle)
{
    return bus_cycle_has_card(cycle) || cycle->unfinished;
}

static void log_cycle(const struct io_log *log, const struct bus_cycle *cycle)
{
    struct location location = locate_observed(log->computer);
    const char *device = cycle->deselected ? NULL : cycle->route.device;
    const char *card = bus_cycle_surely_has_card(cycle) ? "card"
                       : may_have_card(cycle)           ? "perhaps card"
                                                        : NULL;
    const char *mark = log->csv ? "0x" : ""; /* or a spreadsheet takes 1E03 for a number */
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
    char *label = labels_describe(log->labels, cycle->pc);
    write_line(log, (const char *const[]){seconds, pc, location.instruction,
                                          cycle_kind_name(cycle->kind), port, byte,
                                          *who ? who : "nobody", label ? label : ""});
    free(label);
}

static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct io_log *log = context;
    bool wanted = log->card_only ? may_have_card(cycle) : log->ports.has[cycle->address & 0xFF];
    if (cycle->kind == CYCLE_ACKNOWLEDGE || !wanted)
        return;
    if (++log->lines <= IO_LOG_MAX_LINES)
        log_cycle(log, cycle);
    else if (log->lines == IO_LOG_MAX_LINES + 1)
        print_message(log->report,
                      "warning: the I/O log ends at %d lines; narrow it with --io-ports",
                      IO_LOG_MAX_LINES);
}

bool io_log_open(struct io_log *log, struct call *call, struct computer *computer,
                 const struct labels *labels)
{
    const char *path = option_value(call, "io-log");
    const char *ports = option_value(call, "io-ports");
    if (!path)
        return !ports || diag_fail(&call->diag, "--io-ports narrows a log; add --io-log FILE");
    log->computer = computer;
    log->labels = labels;
    log->csv = path_has_extension(path, ".csv");
    log->card_only = ports && text_equal_nocase(ports, "card");
    if (!log->card_only && !port_set_parse(&log->ports, ports ? ports : "00-FF", &call->diag))
        return diag_prefix(&call->diag, "--io-ports");
    log->report = call->report;
    if (!outputs_open(call, "io-log", &log->output))
        return false;
    write_line(log, (const char *const[]){"seconds", "pc", "instruction", "dir", "port", "byte",
                                          "answered", log->csv ? "label" : ""});
    computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = log});
    return true;
}
