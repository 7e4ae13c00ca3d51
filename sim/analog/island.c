/* Steps are two-stage SDIRK: second order, L-stable, and in no need of a past to start from. */
#include "sim/analog/island.h"

#include <math.h>
#include <string.h>

#define GAMMA (1 - M_SQRT1_2)
#define SECONDS_PER_PS 1e-12
/* An island that would hardly move in this long is at rest. */
#define REST_SECONDS 100.0
#define FIRST_STEP_SECONDS 1e-6
#define MAX_GROWTH 4.0
#define MAX_SHRINKING 0.05

/* What one step may be wrong by, as estimated at first order. */
#define RELATIVE_TOLERANCE 2e-3
#define VOLTS_TOLERANCE 5e-4
#define AMPS_TOLERANCE 2e-6
#define CROSSING_TOLERANCE 2e-3 /* of the step */
#define MAX_CROSSING_TRIES 8

/* The steps allowed without an edge: this many, and as many again for each second. */
#define STEP_BUDGET 100000
#define MAX_RELAY_ROUNDS 4
#define PATTERN_SLOTS 251

struct pattern {
    uint8_t *levels; /* NULL while the slot is empty */
    struct solution solution;
};

void island_init(struct island *island, struct arena *arena, const struct circuit *circuit,
                 uint64_t seed)
{
    *island = (struct island){
        .circuit = circuit,
        .arena = arena,
        .settings = arena_alloc(arena, circuit->device_count, sizeof *island->settings),
        .above = arena_alloc(arena, circuit->trigger_count, sizeof *island->above),
        .armatures = arena_alloc(arena, circuit->relay_count, sizeof *island->armatures),
        .next_time = PS_NEVER,
        .first_step_seconds = FIRST_STEP_SECONDS,
    };
    for (size_t i = 0; i < circuit->relay_count; i++)
        island->armatures[i] = (struct armature){.relay = &circuit->relays[i],
                                                 .random = {seed + circuit->relays[i].component}};
    if (circuit->unknown_count > MAX_UNKNOWNS) {
        island->fault = ISLAND_TOO_LARGE;
        return;
    }
    solver_init(&island->solver, arena, circuit);
    island->now = solution_create(arena, circuit);
    island->next = solution_create(arena, circuit);
    island->trial = solution_create(arena, circuit);
    island->stored = arena_alloc(arena, circuit->device_count, sizeof *island->stored);
    island->slopes = arena_alloc(arena, circuit->device_count, sizeof *island->slopes);
    /* Two transistors can make a latch, whose state the inputs alone do not give. */
    if (!circuit->store_count && circuit->transistor_count < 2 && circuit->port_count)
        island->patterns = arena_alloc(arena, PATTERN_SLOTS, sizeof *island->patterns);
}

static void swap_solutions(struct solution *a, struct solution *b)
{
    struct solution kept = *a;
    *a = *b;
    *b = kept;
}

static void take_stored(const struct circuit *circuit, const struct solution *from, double *stored)
{
    for (size_t i = 0; i < circuit->store_count; i++)
        stored[circuit->stores[i]] = solution_stored(circuit, from, circuit->stores[i]);
}

static bool solve(struct island *island, double seconds, struct solution *solution)
{
    struct problem problem = {
        .settings = island->settings, .stored = island->stored, .seconds = seconds};
    return solver_solve(&island->solver, &problem, solution);
}

/* One backward Euler step from the present. */
static bool solve_ahead(struct island *island, double seconds, struct solution *solution)
{
    take_stored(island->circuit, &island->now, island->stored);
    if (solution != &island->now)
        solution_copy(island->circuit, solution, &island->now);
    return solve(island, seconds, solution);
}

static double tolerance(const struct device *store, double a, double b)
{
    return RELATIVE_TOLERANCE * fmax(fabs(a), fabs(b)) +
           (store->kind == DEVICE_CAPACITOR ? VOLTS_TOLERANCE : AMPS_TOLERANCE);
}

/* The largest change of anything stored, in tolerances. */
static double distance(const struct circuit *circuit, const struct solution *from,
                       const struct solution *to)
{
    double most = 0;
    for (size_t i = 0; i < circuit->store_count; i++) {
        uint32_t store = circuit->stores[i];
        double a = solution_stored(circuit, from, store);
        double b = solution_stored(circuit, to, store);
        most = fmax(most, fabs(a - b) / tolerance(&circuit->devices[store], a, b));
    }
    return most;
}

/* Compares the last stage's slopes with the first's. Returns the error, in tolerances. */
static double judge_stage(const struct island *island, double stage_seconds, double seconds,
                          bool *reversed)
{
    const struct circuit *circuit = island->circuit;
    double error = 0;
    *reversed = false;
    for (size_t i = 0; i < circuit->store_count; i++) {
        uint32_t store = circuit->stores[i];
        double end = solution_stored(circuit, &island->next, store);
        double slope = (end - island->stored[store]) / stage_seconds;
        double allowed =
            tolerance(&circuit->devices[store], end, solution_stored(circuit, &island->now, store));
        error = fmax(error, fabs(slope - island->slopes[store]) * GAMMA * seconds / allowed);
        *reversed |= slope * island->slopes[store] < 0 && fabs(slope) * seconds > 1e-6 * allowed;
    }
    return error;
}

/* Fills `next`. Returns the error in tolerances, which is INFINITY without a solution. */
static double try_step(struct island *island, ps_t length)
{
    const struct circuit *circuit = island->circuit;
    double seconds = (double)length * SECONDS_PER_PS;
    if (!solve_ahead(island, GAMMA * seconds, &island->trial))
        return INFINITY;
    for (size_t i = 0; i < circuit->store_count; i++) {
        uint32_t store = circuit->stores[i];
        double change = solution_stored(circuit, &island->trial, store) - island->stored[store];
        island->slopes[store] = change / (GAMMA * seconds);
        island->stored[store] += (1 - GAMMA) / GAMMA * change;
    }
    bool reversed;
    solution_copy(circuit, &island->next, &island->trial);
    if (!solve(island, GAMMA * seconds, &island->next))
        return INFINITY;
    double error = judge_stage(island, GAMMA * seconds, seconds, &reversed);
    if (!reversed)
        return error;

    /* Where a diode cuts off, the second stage overshoots into a false spike. Euler cannot. */
    take_stored(circuit, &island->trial, island->stored);
    solution_copy(circuit, &island->next, &island->trial);
    if (!solve(island, (1 - GAMMA) * seconds, &island->next))
        return INFINITY;
    return judge_stage(island, (1 - GAMMA) * seconds, seconds, &reversed);
}

/* How far the trigger is from switching; negative once it has to. */
static double trigger_margin(const struct island *island, size_t index,
                             const struct solution *solution)
{
    const struct trigger *trigger = &island->circuit->triggers[index];
    double value = solution_measure(island->circuit, solution, trigger->measure);
    if (trigger->either_sign)
        value = fabs(value);
    return island->above[index] ? value - trigger->falls_at : trigger->rises_at - value;
}

/* The share of the way to `end` at which the first trigger switches; INFINITY if none does. */
static double first_crossing(const struct island *island, const struct solution *end)
{
    double first = INFINITY;
    for (size_t i = 0; i < island->circuit->trigger_count; i++) {
        double after = trigger_margin(island, i, end);
        if (after >= 0)
            continue;
        double before = fmax(trigger_margin(island, i, &island->now), 0);
        first = fmin(first, before / (before - after));
    }
    return first;
}

static void update_triggers(struct island *island)
{
    for (size_t i = 0; i < island->circuit->trigger_count; i++)
        island->above[i] ^= trigger_margin(island, i, &island->now) < 0;
}

static void fail(struct island *island, enum island_fault fault)
{
    island->fault = fault;
    island->next_time = PS_NEVER;
    memset(island->now.devices, 0, island->circuit->device_count * sizeof *island->now.devices);
}

static ps_t next_contact_move(const struct island *island)
{
    ps_t due = PS_NEVER;
    for (size_t i = 0; i < island->circuit->relay_count; i++)
        due = ps_min(due, armature_due(&island->armatures[i]));
    return due;
}

static bool come_to_rest(struct island *island)
{
    if (!solve_ahead(island, REST_SECONDS, &island->trial) ||
        distance(island->circuit, &island->now, &island->trial) > 0.5 ||
        first_crossing(island, &island->trial) <= 1)
        return false;
    swap_solutions(&island->now, &island->trial);
    return true;
}

/* Returns the length of a step that is accurate enough, or 0. */
static ps_t find_step(struct island *island, ps_t longest)
{
    for (;;) {
        double wanted = fmin(island->step_seconds, REST_SECONDS) / SECONDS_PER_PS;
        ps_t length = ps_min(ps_max((ps_t)wanted, 1), longest);
        double error = try_step(island, length);
        double fitting =
            (double)length * SECONDS_PER_PS * fmax(0.9 / sqrt(error + 1e-9), MAX_SHRINKING);
        island->step_seconds = fmin(fitting, MAX_GROWTH * fmax(wanted, 1) * SECONDS_PER_PS);
        if (error <= 1 || length == 1)
            return isfinite(error) ? length : 0;
    }
}

/* Shortens the step until it ends just past its first crossing, or before it. */
static ps_t locate_crossing(struct island *island, ps_t length)
{
    double slack = fmax((double)length * CROSSING_TOLERANCE, 2);
    for (unsigned tries = 0; tries < MAX_CROSSING_TRIES; tries++) {
        double crossing = first_crossing(island, &island->next) * (double)length;
        if (crossing + slack >= (double)length)
            break;
        length = (ps_t)(crossing + slack / 2);
        if (!isfinite(try_step(island, length)))
            return 0;
    }
    return length;
}

/* Lets the triggers and relays see the present solution, and looks one step ahead. */
static void plan_next(struct island *island, bool may_rest)
{
    const struct circuit *circuit = island->circuit;
    update_triggers(island);
    for (size_t i = 0; i < circuit->relay_count; i++) {
        bool energised = island->above[circuit->relays[i].trigger];
        if (energised != island->armatures[i].energised)
            armature_pull(&island->armatures[i], energised, island->time);
    }
    island->next_time = PS_NEVER;
    if (!circuit->store_count || island->time > PS_NEVER / 2 || (may_rest && come_to_rest(island)))
        return;
    double elapsed = (double)(island->time - island->edge_time) * SECONDS_PER_PS;
    if ((double)++island->steps_since_edge > STEP_BUDGET * (1 + elapsed)) {
        fail(island, ISLAND_TOO_FAST);
        return;
    }
    ps_t length = find_step(island, next_contact_move(island) - island->time);
    if (island->after_edge)
        island->first_step_seconds = island->step_seconds;
    island->after_edge = false;
    if (length)
        length = locate_crossing(island, length);
    if (length)
        island->next_time = island->time + length;
    else
        fail(island, ISLAND_DIVERGED);
}

static bool solve_pattern(struct island *island, const uint8_t *levels)
{
    const struct circuit *circuit = island->circuit;
    size_t slot = 0;
    for (size_t i = 0; i < circuit->port_count; i++)
        slot = (slot * 2 + levels[i]) % PATTERN_SLOTS;
    struct pattern *pattern = &island->patterns[slot];
    if (pattern->levels && memcmp(pattern->levels, levels, circuit->port_count) == 0) {
        solution_copy(circuit, &island->now, &pattern->solution);
        return true;
    }
    /* From the same guess each time, so that the order of patterns leaves no trace. */
    memset(island->now.devices, 0, circuit->device_count * sizeof *island->now.devices);
    if (!solve(island, INFINITY, &island->now))
        return false;
    if (!pattern->levels)
        *pattern = (struct pattern){arena_alloc(island->arena, circuit->port_count, 1),
                                    solution_create(island->arena, circuit)};
    memcpy(pattern->levels, levels, circuit->port_count);
    solution_copy(circuit, &pattern->solution, &island->now);
    return true;
}

static void set_ports(struct island *island, ps_t time, const uint8_t *levels)
{
    for (size_t i = 0; i < island->circuit->port_count; i++)
        island->settings[island->circuit->ports[i].device] = levels[i];
    island->time = island->edge_time = time;
    island->steps_since_edge = 0;
    island->step_seconds = island->first_step_seconds;
    island->after_edge = true;
}

/* Relays take their places at once. One that never comes to rest is left to buzz. */
static bool find_operating_point(struct island *island)
{
    const struct circuit *circuit = island->circuit;
    memset(island->above, 0, circuit->trigger_count * sizeof *island->above);
    bool moved = true;
    for (unsigned round = 0; moved && round < MAX_RELAY_ROUNDS; round++) {
        for (size_t i = 0; i < circuit->relay_count; i++)
            armature_place(&island->armatures[i], island->above[circuit->relays[i].trigger],
                           island->settings);
        if (!solve(island, INFINITY, &island->now))
            return false;
        update_triggers(island);
        moved = false;
        for (size_t i = 0; i < circuit->relay_count; i++)
            moved |= island->above[circuit->relays[i].trigger] != island->armatures[i].energised;
    }
    return true;
}

void island_start(struct island *island, ps_t time, const uint8_t *levels)
{
    if (island->fault > ISLAND_DIVERGED)
        return;
    island->fault = ISLAND_SOLVED;
    set_ports(island, time, levels);
    take_stored(island->circuit, &island->now, island->stored);
    if (island->patterns ? solve_pattern(island, levels) : find_operating_point(island))
        plan_next(island, true);
    else
        fail(island, ISLAND_DIVERGED);
}

/* After a source or a contact has switched: what is stored stays, and all else jumps. */
static void follow_switching(struct island *island)
{
    if (solve_ahead(island, SECONDS_PER_PS, &island->now))
        plan_next(island, true);
    else
        fail(island, ISLAND_DIVERGED);
}

void island_drive(struct island *island, ps_t time, const uint8_t *levels)
{
    if (island->fault || island->patterns) {
        island_start(island, time, levels);
        return;
    }
    if (!island_rests(island) && time > island->time) {
        if (!isfinite(try_step(island, time - island->time))) {
            fail(island, ISLAND_DIVERGED);
            return;
        }
        swap_solutions(&island->now, &island->next);
    }
    set_ports(island, time, levels);
    follow_switching(island);
}

ps_t island_due(const struct island *island)
{
    return island->fault ? PS_NEVER : ps_min(island->next_time, next_contact_move(island));
}

void island_advance(struct island *island)
{
    bool slow = false;
    island->time = island_due(island);
    if (!island_rests(island)) {
        slow = distance(island->circuit, &island->now, &island->next) < 1;
        swap_solutions(&island->now, &island->next);
    }
    bool switched = false;
    for (size_t i = 0; i < island->circuit->relay_count; i++)
        switched |= armature_move(&island->armatures[i], island->time, island->settings);
    if (switched)
        follow_switching(island);
    else
        plan_next(island, slow);
}

double island_measure(const struct island *island, struct measure measure, ps_t time)
{
    double value = solution_measure(island->circuit, &island->now, measure);
    if (island_rests(island))
        return value;
    double share = (double)(time - island->time) / (double)(island->next_time - island->time);
    return value + share * (solution_measure(island->circuit, &island->next, measure) - value);
}

bool island_settle_loaded(const struct island *island, uint32_t terminal, double ohms,
                          double *volts)
{
    const struct circuit *circuit = island->circuit;
    struct arena arena = {0};
    struct solver solver;
    solver_init(&solver, &arena, circuit);
    struct solution solution = solution_create(&arena, circuit);
    solution_copy(circuit, &solution, &island->now);
    struct problem problem = {island->settings, island->stored, INFINITY, terminal, 1 / ohms};
    bool solved = solver_solve(&solver, &problem, &solution);
    *volts = solution.volts[terminal];
    arena_finish(&arena);
    return solved;
}
