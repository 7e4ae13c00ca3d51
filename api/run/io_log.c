#include "api/run/run.h"

static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct io_log *log = context;
    bool wanted =
        log->card_only ? bus_cycle_may_have_card(cycle) : log->ports.has[cycle->address & 0xFF];
    if (cycle->kind == CYCLE_ACKNOWLEDGE || !wanted)
        return;
    if (++log->lines <= IO_LOG_MAX_LINES)
        io_log_line(log->output.stream, log->csv, cycle, locate_observed(log->computer).instruction,
                    log->labels);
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
    io_log_heading(log->output.stream, log->csv);
    computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = log});
    return true;
}
