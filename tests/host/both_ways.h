/* Runs a computer with skipping and without: all that can be seen must be equal, byte for byte. */
#ifndef TESTS_HOST_BOTH_WAYS_H
#define TESTS_HOST_BOTH_WAYS_H

#include "base/core/core.h"
#include "host/observe/observe.h"
#include "tests/host/plugged.h"

#include <inttypes.h>

#define MAX_PROBES 3

struct comparison {
    const char *name; /* for a failure to say */
    struct computer_config config;
    ps_t length;
    /* If not 0, it chooses some probes, and a window in which all is traced, as for a trigger. */
    uint64_t watch_seed;
};

/* Cycles that moved the pins. */
struct played_cycles {
    uint64_t skipping, not_skipping;
};

static inline void log_level(void *context, size_t id, ps_t time, enum level level)
{
    strbuf_printf(context, "probe %zu %" PRId64 " %c\n", id, time, level_char(level));
}

static inline void log_cycle(void *context, const struct bus_cycle *cycle)
{
    strbuf_printf(context, "cycle %" PRId64 " %04X %02X %02X %02X %d%d%d %" PRIu64 "\n",
                  cycle->start, cycle->address, cycle->data, cycle->card_drove,
                  cycle->card_may_drive, cycle->card_stored, cycle->card_may_store,
                  cycle->unfinished, cycle->clocks);
}

struct signal_log {
    struct strbuf *text;
    enum signal_kind *kinds;
};

static inline void note_kinds(void *context, const struct signal_desc *signals, size_t count)
{
    struct signal_log *log = context;
    log->kinds = test_keep(must_alloc(count, sizeof *log->kinds));
    for (size_t i = 0; i < count; i++)
        log->kinds[i] = signals[i].kind;
}

static inline void log_reports(void *context, const struct probe_report *reports, size_t count)
{
    const struct signal_log *log = context;
    for (const struct probe_report *at = reports; at < reports + count; at++) {
        strbuf_printf(log->text, "signal %" PRId64 " %zu ", at->time, at->signal);
        if (log->kinds[at->signal] == SIGNAL_BITS)
            strbuf_printf(log->text, "%" PRIx64 " %" PRIx64 "\n", at->bits.value, at->bits.unknown);
        else if (log->kinds[at->signal] == SIGNAL_REAL)
            strbuf_printf(log->text, "%a\n", at->real);
        else
            strbuf_printf(log->text, "%s\n", at->text);
    }
}

static inline void log_outcome(struct strbuf *log, struct computer *computer, enum stop stop)
{
    const struct sim *sim = computer_sim(computer);
    const struct z80_registers *reg = computer_registers(computer);
    strbuf_printf(log, "%s %" PRIu64 " a=%02X f=%02X pc=%04X sp=%04X r=%02X\n", stop_name(stop),
                  computer_clocks(computer), reg->a, reg->f, reg->pc, reg->sp, reg->r);
    strbuf_printf(log, "watched until %" PRId64 "\n", computer_time(computer));
    strbuf_printf(log, "stored %" PRIu64 "\n", sim_storage_events(sim));
    for (uint32_t net = 0; net < sim_netlist(sim)->net_count; net++)
        strbuf_append_char(log,
                           level_char(sim_level(sim, (struct netlist_point){net, {NO_INDEX, 0}})));
    const struct finding_log *findings = sim_findings(sim);
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = &findings->items[i];
        struct location location = bus_cycle_locate(finding->tag);
        strbuf_printf(log, "\n%" PRId64 " x%" PRIu64 " %" PRId64 " %04X %s: %s", finding->time,
                      finding->count, finding->duration, location.pc, location.instruction,
                      finding->detail);
        strbuf_printf(log, " in %s %04X", cycle_kind_name(location.kind), location.address);
    }
}

static inline void watch_random_nets(struct sim *sim, struct random *random, struct strbuf *log)
{
    const struct netlist *netlist = sim_netlist(sim);
    for (uint32_t id = random_below(random, MAX_PROBES); id; id--) {
        const struct component *chip =
            &netlist->components[random_below(random, (uint32_t)netlist->component_count)];
        uint32_t net = chip->nets[random_below(random, (uint32_t)chip->part->pin_count)];
        sim_watch(sim, &(struct sim_watch){{net, {NO_INDEX, 0}}, log_level, log, .id = id});
    }
}

static inline void pause_as_a_plan_does(struct computer *computer, struct random *random)
{
    for (uint32_t steps = random_below(random, 8); steps; steps--)
        computer_step(computer);
    computer_idle(computer, random_below(random, 200));
    computer_finish(computer);
}

static inline char *run_logged(const struct comparison *comparison, uint64_t *played)
{
    struct diag diag = {0};
    struct strbuf probes = {0};
    struct strbuf cycles = {0};
    struct strbuf log = {0};
    struct signal_log signals = {.text = &log};
    struct random random = {.state = comparison->watch_seed};
    struct computer *computer = computer_create(&comparison->config, &diag);
    ck_assert_msg(computer != NULL, "%s: %s", comparison->name, diag.message);
    computer_observe(computer, &(struct cycle_observer){log_cycle, &cycles, false});
    struct trace *trace = NULL;
    if (comparison->watch_seed) {
        watch_random_nets(computer_sim(computer), &random, &probes);
        trace = trace_create(computer, &(struct trace_config){.extent = TRACE_EVERYTHING},
                             &(struct probe_sink){&signals, note_kinds, log_reports});
    }
    computer_power_on(computer);
    if (trace) {
        ps_t window = comparison->length / 1000 * random_below(&random, 900);
        computer_run(computer, window);
        trace_start(trace);
        computer_run(computer, window + 5 * PS_PER_US);
        trace_stop(trace);
        pause_as_a_plan_does(computer, &random);
    }
    enum stop stop = computer_run(computer, comparison->length);
    if (stop == STOP_TIME)
        computer_run_out(computer);
    computer_finish(computer);
    strbuf_printf(&log, "%s%s", strbuf_text(&probes), strbuf_text(&cycles));
    log_outcome(&log, computer, stop);
    *played += computer_simulated_cycles(computer);
    if (trace)
        trace_destroy(trace);
    computer_destroy(computer);
    strbuf_finish(&probes);
    strbuf_finish(&cycles);
    return strbuf_take(&log);
}

static inline void assert_same_both_ways(struct comparison comparison, struct played_cycles *cycles)
{
    char *skipped = run_logged(&comparison, &cycles->skipping);
    comparison.config.no_skip = true;
    char *played = run_logged(&comparison, &cycles->not_skipping);
    size_t line = 0;
    for (size_t at = 0; skipped[at] || played[at]; at++) {
        if (skipped[at] != played[at])
            ck_abort_msg("%s on %s:\nskipping: %.200s\n\nplaying: %.200s", comparison.name,
                         comparison.config.machine.host->name, skipped + line, played + line);
        if (skipped[at] == '\n')
            line = at + 1;
    }
    free(skipped);
    free(played);
}

static inline void assert_enough_skipped(struct played_cycles cycles, uint64_t least_percent)
{
    ck_assert_msg(cycles.skipping < cycles.not_skipping * (100 - least_percent) / 100,
                  "too few cycles were skipped to show anything: %" PRIu64 " of %" PRIu64
                  " were played",
                  cycles.skipping, cycles.not_skipping);
}

static inline uint64_t number_in_environment(const char *name, uint64_t otherwise)
{
    const char *text = getenv(name);
    return text ? strtoull(text, NULL, 10) : otherwise;
}

#endif
