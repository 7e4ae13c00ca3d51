/*
 * Our kernel against the Verilator engine, side by side. Levels are compared before each change of
 * the stimulus, if our delays have run out by then, and only where ours are known.
 */
#include "verify/crosscheck/hearing.h"

#include "sim/verilator/verilator.h"

#include <inttypes.h>

/* Agreement at fewer than one in this many moments is no verdict. */
#define FEWEST_SETTLED 10

struct pair {
    struct sim *ours, *theirs;
    /* The first finding after which a model without delays need not agree. */
    ps_t doubt_time;
    enum finding_kind doubt;
    bool theirs_stopped;
    uint64_t chances, instants, levels, unknown;
};

static void note_our_finding(void *context, enum finding_kind kind, ps_t time)
{
    struct pair *pair = context;
    bool is_timing = kind == FINDING_SETUP || kind == FINDING_HOLD || kind == FINDING_PULSE_WIDTH ||
                     kind == FINDING_GLITCH || kind == FINDING_OSCILLATION;
    if (is_timing && pair->doubt_time == PS_NEVER) {
        pair->doubt_time = time;
        pair->doubt = kind;
    }
}

static void note_their_finding(void *context, enum finding_kind kind, ps_t time)
{
    (void)time;
    struct pair *pair = context;
    pair->theirs_stopped |= kind == FINDING_OSCILLATION;
}

/* The name of an island's net that gives the two sides different inputs, or NULL. */
static const char *differing_island(const struct hearing *hearing, const struct pair *pair)
{
    for (size_t i = 0; i < hearing->verilog->sensed_count; i++) {
        struct netlist_point point = net_point(hearing->verilog->sensed_nets[i]);
        enum level ours = sim_level(pair->ours, point);
        if (ours != LEVEL_X && ours != sim_level(pair->theirs, point))
            return hearing->netlist->nets[point.net].name;
    }
    return NULL;
}

/* Whether the lack of delays can explain a difference, which is then no verdict either way. */
static bool excuse(struct hearing *hearing, const struct pair *pair, const char *signal, ps_t time)
{
    const char *island = differing_island(hearing, pair);
    if (pair->doubt_time == PS_NEVER && !island)
        return false;
    char *why = pair->doubt_time == PS_NEVER
                    ? must_format("the analog net %s behaves differently without delays", island)
                    : must_format("the %s finding at %s ns shows that delays matter",
                                  finding_kind_name(pair->doubt), format_ns(pair->doubt_time).text);
    hearing_omit(hearing, "With Verilator, anything from %s ns on, where %s differs: %s.",
                 format_ns(time).text, signal, why);
    free(why);
    return true;
}

/* False if the comparison ends here. */
static bool compare_at(struct hearing *hearing, struct pair *pair, ps_t time)
{
    sim_run_until(pair->ours, time);
    sim_run_until(pair->theirs, time);
    if (pair->theirs_stopped) {
        hearing_omit(hearing,
                     "With Verilator, anything from %s ns on: a loop needs its delays to settle.",
                     format_ns(time).text);
        return false;
    }
    pair->chances++;
    if (export_lags(pair->ours, pair->theirs))
        return true;
    pair->instants++;
    for (size_t i = 0; i < hearing->signal_count; i++) {
        enum level ours = sim_level(pair->ours, hearing->signals[i].point);
        enum level theirs = sim_level(pair->theirs, hearing->signals[i].point);
        if (ours == LEVEL_X) {
            pair->unknown++;
        } else if (ours == theirs) {
            pair->levels++;
        } else {
            if (!excuse(hearing, pair, hearing->signals[i].label, time))
                hearing_disagree(hearing, WITNESS_VERILATOR, i, time, ours, theirs);
            return false;
        }
    }
    return true;
}

/* False if it ends early. */
static bool play(struct hearing *hearing, struct pair *pair)
{
    const struct stimulus *stimulus = &hearing->stimulus;
    stimulus_power_up(stimulus, pair->ours);
    stimulus_power_up(stimulus, pair->theirs);
    ps_t latest = stimulus->start;
    for (size_t i = stimulus->initial;
         i < stimulus->count && stimulus->steps[i].time < stimulus->calm_until; i++) {
        const struct stimulus_step *step = &stimulus->steps[i];
        if (step->time > latest && !compare_at(hearing, pair, step->time - 1))
            return false;
        latest = step->time;
        stimulus_apply(step, pair->ours);
        stimulus_apply(step, pair->theirs);
    }
    return compare_at(hearing, pair, stimulus->calm_until);
}

static void conclude(struct hearing *hearing, const struct pair *pair, bool whole)
{
    struct testimony *testimony = &hearing->report->witnesses[WITNESS_VERILATOR];
    testimony->compared = pair->levels;
    if (testimony->verdict == CROSSCHECK_DISAGREES)
        return;
    if (!whole || !pair->levels || pair->instants * FEWEST_SETTLED < pair->chances) {
        testimony->text = whole ? "the card was hardly ever both settled and known"
                                : "the card depends on its delays, and Verilator has none";
        return;
    }
    testimony->verdict = CROSSCHECK_AGREES;
    testimony->text =
        arena_format(&hearing->report->arena, "%" PRIu64 " settled levels, at %" PRIu64 " moments",
                     pair->levels, pair->instants);
    if (pair->unknown)
        hearing_omit(hearing, "With Verilator, %" PRIu64 " levels that are unknown in sideport.",
                     pair->unknown);
    if (hearing->stimulus.calm_until < hearing->stimulus.end)
        hearing_omit(hearing, "With Verilator, the racing half of the stimulus.");
}

bool hearing_verilator(struct hearing *hearing, struct diag *diag)
{
    /* Where ours is unknown either level will do, and this is the one that --engine caches. */
    struct sim_config config = hearing->stimulus.config;
    if (config.options.power_up == POWER_UP_X)
        config.options.power_up = POWER_UP_0;
    struct engine *engine =
        engine_create(&config, hearing->config->verilog, hearing->config->surroundings, diag);
    if (!engine)
        return false;
    config.options.engine = engine;
    struct pair pair = {.ours = sim_create(&hearing->stimulus.config),
                        .theirs = sim_create(&config),
                        .doubt_time = PS_NEVER};
    sim_watch_findings(pair.ours, note_our_finding, &pair);
    sim_watch_findings(pair.theirs, note_their_finding, &pair);
    conclude(hearing, &pair, play(hearing, &pair));
    sim_destroy(pair.ours);
    sim_destroy(pair.theirs);
    engine_destroy(engine);
    return true;
}
