#include "host/observe/observe.h"

#include <string.h>

bool breakpoints_add(struct breakpoints *set, const char *text, const struct netlist *netlist,
                     const struct labels *labels, struct diag *diag)
{
    if (set->count == MOST_BREAKPOINTS)
        return diag_fail(diag, "there are more than %d breakpoints; remove some", MOST_BREAKPOINTS);
    struct breakpoint *added = ARRAY_PUSH(set->items, set->count);
    *added = (struct breakpoint){.text = must_strdup(text)};
    return triggers_add(&added->when, text, netlist, labels, diag) &&
           (added->when.moment_count == 0 ||
            diag_fail(diag, "%s: a time is no breakpoint; --for ends a run at one", text));
}

void breakpoints_finish(struct breakpoints *set)
{
    for (size_t i = 0; i < set->count; i++) {
        free(set->items[i].text);
        triggers_finish(&set->items[i].when);
    }
    free(set->items);
    *set = (struct breakpoints){0};
}

/* Of all that fire in one instruction, the first to be heard of is kept. */
static void fire(struct debugger *debugger, struct hit hit)
{
    if (debugger->pending.kind == HIT_NONE)
        debugger->pending = hit;
}

static void fire_in_cycle(struct debugger *debugger, enum hit_kind kind, size_t index,
                          const struct bus_cycle *cycle)
{
    fire(debugger, (struct hit){kind, index, cycle->start, cycle->pc, .cycle = *cycle});
}

static void cycle_ended(void *context, const struct bus_cycle *cycle)
{
    struct debugger *debugger = context;
    for (size_t i = 0; i < debugger->set.count; i++) {
        const struct triggers *when = &debugger->set.items[i].when;
        if ((cycle->kind == CYCLE_IN ? &when->in : &when->out)->has[cycle->address & 0xFF])
            fire_in_cycle(debugger, HIT_PORT, i, cycle);
    }
}

static void cycle_answered(void *context, const struct bus_cycle *cycle)
{
    struct debugger *debugger = context;
    for (size_t i = 0; i < debugger->set.count; i++) {
        if (debugger->set.items[i].when.on_card)
            fire_in_cycle(debugger, HIT_CARD, i, cycle);
    }
}

/* NULL if the breakpoint is on no pin, or on one that is not watched. */
static struct watched_pin *watch_for(const struct debugger *debugger,
                                     const struct breakpoint *breakpoint)
{
    const struct sim *sim = computer_sim(debugger->computer);
    for (size_t i = 0; breakpoint->when.pins && i < debugger->pin_count; i++) {
        if (debugger->pins[i].view == sim_view_key(sim, breakpoint->when.pins->point))
            return &debugger->pins[i];
    }
    return NULL;
}

static void pin_changed(void *context, size_t id, ps_t time, enum level level)
{
    struct debugger *debugger = context;
    for (size_t i = 0; !debugger->pins[id].asleep && i < debugger->set.count; i++) {
        const struct breakpoint *breakpoint = &debugger->set.items[i];
        if (watch_for(debugger, breakpoint) == &debugger->pins[id] &&
            breakpoint->when.pins->levels & BIT(level))
            fire(debugger, (struct hit){HIT_PIN, i, time, .point = breakpoint->when.pins->point,
                                        .level = level});
    }
}

static void found(void *context, enum finding_kind kind, ps_t time)
{
    struct debugger *debugger = context;
    for (size_t i = 0; i < debugger->set.count; i++) {
        if (debugger->set.items[i].when.finding_kinds & BIT(kind))
            fire(debugger, (struct hit){HIT_FINDING, i, time, .site.kind = kind});
    }
}

static bool has_pc(const struct debugger *debugger, uint16_t pc)
{
    return debugger->pcs[pc / 64] & BIT(pc % 64);
}

static void look_for_pc(struct debugger *debugger)
{
    struct computer *computer = debugger->computer;
    uint16_t pc = computer_registers(computer)->pc;
    if (!has_pc(debugger, pc) || !computer_will_execute(computer) || is_in_mid_block(computer))
        return;
    for (size_t i = 0; i < debugger->set.count; i++) {
        const struct triggers *when = &debugger->set.items[i].when;
        if (when->pcs && *when->pcs == pc)
            fire(debugger, (struct hit){HIT_PC, i, computer_time(computer), .pc = pc});
    }
}

/* A watch is told only of the kind, and before the log is. */
static struct finding_site site_of(const struct hit *hit, const struct finding_log *log)
{
    for (size_t i = 0; i < log->count; i++) {
        if (log->items[i].site.kind == hit->site.kind && log->items[i].latest >= hit->time)
            return log->items[i].site;
    }
    return hit->site;
}

static void take_hit(struct debugger *debugger)
{
    struct hit *hit = &debugger->hit;
    free(hit->trigger);
    *hit = debugger->pending;
    hit->trigger = must_strdup(debugger->set.items[hit->index].text);
    hit->is_first = debugger->is_fresh;
    if (hit->kind == HIT_FINDING)
        hit->site = site_of(hit, sim_findings(computer_sim(debugger->computer)));
    debugger->pending.kind = HIT_NONE;
    debugger->is_fresh = false;
}

static void remember_step(struct debugger *debugger)
{
    struct history *history = &debugger->history;
    if (debugger->looked_at < debugger->lookout.each_step_from)
        history->count = 0;
    else if (!computer_just_waited(debugger->computer))
        history->starts[history->count++ % MOST_STEPS_BACK] = debugger->looked_at;
}

static enum stop look(void *context)
{
    struct debugger *debugger = context;
    struct computer *computer = debugger->computer;
    ps_t now = computer_time(computer);
    bool has_arrived = false;
    if (now != debugger->looked_at) {
        remember_step(debugger);
        debugger->looked_at = now;
        look_for_pc(debugger);
        has_arrived =
            debugger->goal.kind != GOAL_NONE && goal_is_reached(&debugger->goal, computer);
    }
    if (debugger->pending.kind == HIT_NONE)
        return has_arrived ? STOP_STEP : STOP_TIME;
    take_hit(debugger);
    return debugger->hit.kind == HIT_PC ? STOP_PC : STOP_TRIGGER;
}

void debugger_attach(struct debugger *debugger, struct computer *computer,
                     const struct breakpoints *expected)
{
    struct sim *sim = computer_sim(computer);
    debugger->computer = computer;
    debugger->looked_at = PS_LONG_AGO;
    debugger->lookout =
        (struct lookout){.look = look, .context = debugger, .each_step_from = PS_NEVER};
    debugger->pins = must_alloc(expected->count + 1, sizeof *debugger->pins);
    for (size_t i = 0; i < expected->count; i++) {
        const struct pin_trigger *pin = expected->items[i].when.pins;
        if (!pin || watch_for(debugger, &expected->items[i]))
            continue;
        struct watched_pin *watched = &debugger->pins[debugger->pin_count];
        *watched = (struct watched_pin){sim_view_key(sim, pin->point), .asleep = true};
        sim_watch(sim, &(struct sim_watch){.point = pin->point,
                                           .changed = pin_changed,
                                           .context = debugger,
                                           .id = debugger->pin_count++,
                                           .asleep = &watched->asleep});
    }
    sim_watch_findings(sim, found, debugger);
    computer_post_lookout(computer, &debugger->lookout);
}

bool debugger_watches_pins(const struct debugger *debugger, const struct breakpoints *set)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].when.pins && !watch_for(debugger, &set->items[i]))
            return false;
    }
    return true;
}

static bool is_about_card(const struct breakpoints *set)
{
    for (size_t i = 0; i < set->count; i++) {
        const struct triggers *when = &set->items[i].when;
        if (when->on_card || when->pins || when->finding_kinds)
            return true;
    }
    return false;
}

static void enable(struct debugger *debugger, const struct breakpoint *breakpoint)
{
    const struct triggers *when = &breakpoint->when;
    if (when->pcs) {
        debugger->pcs[*when->pcs / 64] |= BIT(*when->pcs % 64);
        debugger->has_pcs = true;
    } else if (when->pins) {
        watch_for(debugger, breakpoint)->asleep = false;
    } else if (when->on_card) {
        debugger->lookout.answered = cycle_answered;
    } else if (!when->finding_kinds) {
        debugger->lookout.io_ended = cycle_ended;
    }
}

void debugger_arm(struct debugger *debugger, struct breakpoints *set)
{
    struct lookout *lookout = &debugger->lookout;
    if (lookout->hears_card || is_about_card(set))
        computer_review_watches(debugger->computer);
    breakpoints_finish(&debugger->set);
    debugger->set = *set;
    *set = (struct breakpoints){0};
    debugger->pending.kind = HIT_NONE;
    debugger->is_fresh = debugger->looked_at < 0;
    debugger->has_pcs = false;
    memset(debugger->pcs, 0, sizeof debugger->pcs);
    for (size_t i = 0; i < debugger->pin_count; i++)
        debugger->pins[i].asleep = true;
    lookout->io_ended = lookout->answered = NULL;
    lookout->hears_card = is_about_card(&debugger->set);
    for (size_t i = 0; i < debugger->set.count; i++)
        enable(debugger, &debugger->set.items[i]);
    debugger_remember_from(debugger, PS_NEVER);
}

void debugger_remember_from(struct debugger *debugger, ps_t time)
{
    bool needs_each = debugger->has_pcs || debugger->goal.kind != GOAL_NONE;
    debugger->lookout.each_step_from = needs_each ? 0 : ps_max(time, 0);
}

void debugger_leave_spot(struct debugger *debugger)
{
    if (debugger->looked_at >= 0)
        return;
    debugger->looked_at = 0;
    debugger->is_fresh &= !has_pc(debugger, computer_registers(debugger->computer)->pc);
}

void debugger_finish(struct debugger *debugger)
{
    free(debugger->hit.trigger);
    breakpoints_finish(&debugger->set);
    free(debugger->pins);
}
