#include "host/observe/observe.h"

static bool add_port_range(struct port_set *set, char *text, struct diag *diag)
{
    uint32_t first = 0;
    if (!parse_hex(text_cut(&text, "-"), UINT8_MAX, &first, diag))
        return false;
    uint32_t last = first;
    if (text && !parse_hex(text, UINT8_MAX, &last, diag))
        return false;
    for (uint32_t port = first; port <= last; port++)
        set->has[port] = true;
    return first <= last ||
           diag_fail(diag, "the ports %02X-%02X run backwards; put the lower first", first, last);
}

bool port_set_parse(struct port_set *set, const char *text, struct diag *diag)
{
    char *copy = must_strdup(text);
    bool parsed = true;
    for (char *rest = copy; parsed && rest;)
        parsed = add_port_range(set, text_cut(&rest, ","), diag);
    free(copy);
    return parsed;
}

static bool add_pc(struct triggers *triggers, const char *text, const struct labels *labels,
                   struct diag *diag)
{
    uint16_t address = 0;
    if (!labels_parse_address(labels, text, &address, diag))
        return false;
    *ARRAY_PUSH(triggers->pcs, triggers->pc_count) = address;
    return true;
}

static bool add_pin(struct triggers *triggers, const char *name, uint64_t levels,
                    const struct netlist *netlist, struct diag *diag)
{
    struct pin_trigger pin = {.levels = (unsigned)levels};
    if (!netlist_find_point(netlist, name, &pin.point, diag))
        return false;
    *ARRAY_PUSH(triggers->pins, triggers->pin_count) = pin;
    return true;
}

/* Without a name: every error and warning. */
static bool add_findings(struct triggers *triggers, const char *name, struct diag *diag)
{
    struct suggestion near = {.wanted = name};
    uint64_t kinds = 0;
    for (enum finding_kind kind = 0; kind < FINDING_KIND_COUNT; kind++) {
        enum severity severity = finding_severity(kind);
        if (name)
            suggest_consider(&near, finding_kind_name(kind));
        if (name ? text_equal_nocase(name, finding_kind_name(kind)) ||
                       text_equal_nocase(name, severity_name(severity))
                 : severity != SEVERITY_NOTE)
            kinds |= BIT(kind);
    }
    triggers->finding_kinds |= kinds;
    return kinds || diag_fail(diag, "there is no kind of finding \"%s\"%s", name,
                              near.best ? suggest_hint(&near)
                                        : "; give one such as contention, or error or warning");
}

static bool add(struct triggers *triggers, const char *kind, const char *value,
                const struct netlist *netlist, const struct labels *labels, struct diag *diag)
{
    static const struct {
        const char *name;
        uint64_t levels;
    } edges[] = {
        {"rise", BIT(LEVEL_1)}, {"fall", BIT(LEVEL_0)}, {"edge", UINT64_MAX}, {"pin", UINT64_MAX}};

    if (text_equal_nocase(kind, "finding"))
        return add_findings(triggers, value, diag);
    if (!value && text_equal_nocase(kind, "card")) {
        triggers->on_card = true;
        return true;
    }
    if (value && text_equal_nocase(kind, "pc"))
        return add_pc(triggers, value, labels, diag);
    if (value && text_equal_nocase(kind, "time"))
        return parse_duration(value, ARRAY_PUSH(triggers->moments, triggers->moment_count), diag);
    bool in = text_equal_nocase(kind, "in") || text_equal_nocase(kind, "io");
    bool out = text_equal_nocase(kind, "out") || text_equal_nocase(kind, "io");
    if (value && (in || out))
        return (!in || port_set_parse(&triggers->in, value, diag)) &&
               (!out || port_set_parse(&triggers->out, value, diag));
    for (size_t i = 0; value && i < ARRAY_LENGTH(edges); i++) {
        if (text_equal_nocase(kind, edges[i].name))
            return add_pin(triggers, value, edges[i].levels, netlist, diag);
    }
    return diag_fail(diag, "not a trigger; the forms are io=1E, in=1E, out=1E, card, pc=E0F3, "
                           "edge=PIN, rise=PIN, fall=PIN, time=2s, finding and finding=KIND");
}

bool triggers_add(struct triggers *triggers, const char *text, const struct netlist *netlist,
                  const struct labels *labels, struct diag *diag)
{
    char *copy = must_strdup(text);
    char *value = copy;
    const char *kind = text_trim(text_cut(&value, "="));
    bool added = add(triggers, kind, value ? text_trim(value) : NULL, netlist, labels, diag);
    free(copy);
    return added || diag_prefix(diag, "%s", text);
}

/* A cycle is reported after the edges within it, or long after, so times arrive out of order. */
static void fire(struct triggers *triggers, ps_t time)
{
    triggers->fired++;
    if (triggers->count == triggers->most) {
        if (!triggers->count || time >= triggers->times[triggers->count - 1])
            return;
        triggers->count--;
    }
    ps_t *place = ARRAY_PUSH(triggers->times, triggers->count);
    for (; place > triggers->times && place[-1] > time; place--)
        place[0] = place[-1];
    *place = time;
}

static void cycle_seen(void *context, const struct bus_cycle *cycle)
{
    struct triggers *triggers = context;
    const struct port_set *ports = cycle->kind == CYCLE_IN ? &triggers->in : &triggers->out;
    if (cycle->kind != CYCLE_ACKNOWLEDGE &&
        (ports->has[cycle->address & 0xFF] || (triggers->on_card && bus_cycle_has_card(cycle))))
        fire(triggers, cycle->start);
}

static void pin_changed(void *context, size_t id, ps_t time, enum level level)
{
    struct triggers *triggers = context;
    if (triggers->pins[id].levels & BIT(level))
        fire(triggers, time);
}

static void found(void *context, enum finding_kind kind, ps_t time)
{
    struct triggers *triggers = context;
    if (triggers->finding_kinds & BIT(kind))
        fire(triggers, ps_max(time, 0));
}

void triggers_attach(struct triggers *triggers, struct computer *computer)
{
    struct sim *sim = computer_sim(computer);
    triggers->computer = computer;
    computer_observe(computer, &(struct cycle_observer){.seen = cycle_seen, .context = triggers});
    if (triggers->finding_kinds)
        sim_watch_findings(sim, found, triggers);
    for (size_t i = 0; i < triggers->pin_count; i++)
        sim_watch(sim, &(struct sim_watch){.point = triggers->pins[i].point,
                                           .changed = pin_changed,
                                           .context = triggers,
                                           .id = i});
}

/* A PC is looked for an instruction at a time, which keeps quiet cycles off the pins. */
static enum stop run_past_pcs(struct triggers *triggers, ps_t until, const char *text)
{
    struct computer *computer = triggers->computer;
    if (triggers->pc_count == 0)
        return script_run(computer, until, text);
    enum stop stop = STOP_TIME;
    ps_t start = computer_time(computer);
    while (stop == STOP_TIME && start < until && !computer_stalled(computer)) {
        stop = script_run(computer, start + 1, text);
        ps_t end = computer_time(computer);
        for (size_t i = 0; i < triggers->pc_count; i++) {
            if (end > start && computer_just_ran(computer, triggers->pcs[i]))
                fire(triggers, start);
        }
        start = end;
    }
    return stop;
}

enum stop triggers_run(struct triggers *triggers, ps_t until, const char *text)
{
    enum stop stop = run_past_pcs(triggers, until, text);
    for (size_t i = triggers->moment_count; i-- > 0;) {
        if (triggers->moments[i] > computer_time(triggers->computer))
            continue;
        fire(triggers, triggers->moments[i]);
        triggers->moments[i] = triggers->moments[--triggers->moment_count];
    }
    return stop;
}

void triggers_finish(struct triggers *triggers)
{
    free(triggers->moments);
    free(triggers->pcs);
    free(triggers->pins);
    free(triggers->times);
    *triggers = (struct triggers){0};
}
