/*
 * Our kernel against the Verilator engine, side by side. Levels are compared before each change of
 * the stimulus, if our delays have run out by then, and only where ours are known.
 */
#include "verify/crosscheck/trial.h"

#include "base/units.h"
#include "sim/export.h"
#include "sim/verilator/engine.h"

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
static const char *differing_island(const struct trial *trial, const struct pair *pair)
{
    for (size_t i = 0; i < trial->verilog->sensed_count; i++) {
        struct netlist_point point = {trial->verilog->sensed_nets[i], {NO_INDEX, NO_INDEX}};
        enum level ours = sim_level(pair->ours, point);
        if (ours != LEVEL_X && ours != sim_level(pair->theirs, point))
            return trial->stimulus.config.netlist->nets[point.net].name;
    }
    return NULL;
}

/* Whether the lack of delays can explain a difference, which is then no verdict either way. */
static bool excuse(struct trial *trial, const struct pair *pair, const char *signal, ps_t time)
{
    const char *island = differing_island(trial, pair);
    if (pair->doubt_time == PS_NEVER && !island)
        return false;
    char *why = pair->doubt_time == PS_NEVER
                    ? must_format("the analog net %s has gone another way without delays", island)
                    : must_format("the %s finding at %s ns shows that delays matter",
                                  finding_kind_name(pair->doubt), format_ns(pair->doubt_time).text);
    trial_omit(trial, "With Verilator, anything from %s ns on, where %s differs: %s.",
               format_ns(time).text, signal, why);
    free(why);
    return true;
}

/* False if the comparison ends here. */
static bool compare_at(struct trial *trial, struct pair *pair, ps_t time)
{
    sim_run_until(pair->ours, time);
    sim_run_until(pair->theirs, time);
    if (pair->theirs_stopped) {
        trial_omit(trial,
                   "With Verilator, anything from %s ns on: a loop needs its delays to settle.",
                   format_ns(time).text);
        return false;
    }
    pair->chances++;
    if (export_lags(pair->ours, pair->theirs))
        return true;
    pair->instants++;
    for (size_t i = 0; i < trial->signal_count; i++) {
        enum level ours = sim_level(pair->ours, trial->signals[i].point);
        enum level theirs = sim_level(pair->theirs, trial->signals[i].point);
        if (ours == LEVEL_X) {
            pair->unknown++;
        } else if (ours == theirs) {
            pair->levels++;
        } else {
            if (!excuse(trial, pair, trial->signals[i].label, time))
                trial_disagree(trial, WITNESS_VERILATOR, i, time, ours, theirs);
            return false;
        }
    }
    return true;
}

/* False if it ends early. */
static bool play(struct trial *trial, struct pair *pair)
{
    const struct stimulus *stimulus = &trial->stimulus;
    stimulus_power_up(stimulus, pair->ours);
    stimulus_power_up(stimulus, pair->theirs);
    ps_t latest = stimulus->start;
    for (size_t i = stimulus->initial;
         i < stimulus->count && stimulus->steps[i].time < stimulus->calm_until; i++) {
        const struct stimulus_step *step = &stimulus->steps[i];
        if (step->time > latest && !compare_at(trial, pair, step->time - 1))
            return false;
        latest = step->time;
        stimulus_apply(step, pair->ours);
        stimulus_apply(step, pair->theirs);
    }
    return compare_at(trial, pair, stimulus->calm_until);
}

static void conclude(struct trial *trial, const struct pair *pair, bool whole)
{
    struct testimony *testimony = &trial->report->witnesses[WITNESS_VERILATOR];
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
        arena_format(&trial->report->arena, "%" PRIu64 " settled levels, at %" PRIu64 " moments",
                     pair->levels, pair->instants);
    if (pair->unknown)
        trial_omit(trial, "With Verilator, %" PRIu64 " levels that are unknown in sideport.",
                   pair->unknown);
    if (trial->stimulus.calm_until < trial->stimulus.end)
        trial_omit(trial, "With Verilator, the racing half of the stimulus.");
}

bool trial_verilator(struct trial *trial, struct diag *diag)
{
    /* Where ours is unknown either level will do, and this is the one that --engine caches. */
    struct sim_config config = trial->stimulus.config;
    if (config.options.power_up == POWER_UP_X)
        config.options.power_up = POWER_UP_0;
    struct engine *engine = engine_create(&config, trial->given_verilog, diag);
    if (!engine)
        return false;
    config.options.engine = engine;
    struct pair pair = {.ours = sim_create(&trial->stimulus.config),
                        .theirs = sim_create(&config),
                        .doubt_time = PS_NEVER};
    sim_watch_findings(pair.ours, note_our_finding, &pair);
    sim_watch_findings(pair.theirs, note_their_finding, &pair);
    conclude(trial, &pair, play(trial, &pair));
    sim_destroy(pair.ours);
    sim_destroy(pair.theirs);
    engine_destroy(engine);
    return true;
}
