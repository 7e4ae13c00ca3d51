#include "api/run/run.h"

/* Whether there is room for one more line. The first that finds none gets a warning. */
static bool has_room(struct logs *logs, struct log *log, unsigned most, const char *name,
                     const char *remedy)
{
    if (++log->lines == (uint64_t)most + 1)
        print_message(logs->report, "warning: the %s log ends at %u lines; %s", name, most, remedy);
    return log->lines <= most;
}

static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct logs *logs = context;
    bool wanted =
        logs->card_only ? bus_cycle_may_have_card(cycle) : logs->ports.has[cycle->address & 0xFF];
    if (cycle->kind != CYCLE_ACKNOWLEDGE && wanted &&
        has_room(logs, &logs->io, IO_LOG_MAX_LINES, "I/O", "narrow it with --io-ports"))
        io_log_line(&logs->io.format, cycle, locate_observed(logs->computer).instruction);
}

static bool step_seen(void *context, const struct z80_step *step)
{
    struct logs *logs = context;
    if (!has_room(logs, &logs->cpu, CPU_LOG_MAX_LINES, "CPU",
                  "the run went on, but its later instructions are not in the log"))
        return false;
    cpu_log_line(&logs->cpu.format, step);
    return true;
}

static bool open_log(struct log *log, struct call *call, const char *option,
                     const struct labels *labels)
{
    if (!outputs_open(call, option, &log->output))
        return false;
    if (log->output.stream)
        log->format = (struct log_format){
            log->output.stream, path_has_extension(option_value(call, option), ".csv"), labels};
    return true;
}

static bool read_ports(struct logs *logs, struct call *call)
{
    const char *ports = option_value(call, "io-ports");
    if (ports && !option_given(call, "io-log"))
        return diag_fail(&call->diag, "--io-ports narrows a log; add --io-log FILE");
    logs->card_only = ports && text_equal_nocase(ports, "card");
    return logs->card_only || port_set_parse(&logs->ports, ports ? ports : "00-FF", &call->diag) ||
           diag_prefix(&call->diag, "--io-ports");
}

bool logs_open(struct logs *logs, struct call *call, struct computer *computer,
               const struct labels *labels)
{
    logs->computer = computer;
    logs->report = call->report;
    if (!read_ports(logs, call) || !open_log(&logs->io, call, "io-log", labels) ||
        !open_log(&logs->cpu, call, "cpu-log", labels))
        return false;
    if (logs->io.output.stream) {
        io_log_heading(&logs->io.format);
        computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = logs});
    }
    if (logs->cpu.output.stream) {
        cpu_log_heading(&logs->cpu.format);
        computer_observe_steps(computer, step_seen, logs);
    }
    return true;
}
