/* Rules about the cycles that a decode answers: none at all, or refresh among them. */
#include "verify/lint/logic_rules.h"

#include "verify/common/common.h"

enum {
    MOST_SPELT = 40 /* characters of a list of addresses */
};

/* It takes a mix of strobes that the Z80 never makes. One that is tied off is meant to be. */
static bool is_dead(struct equations *equations, bdd_t active)
{
    return active != BDD_0 && bdd_and(equations->bdds, active, equations->on_bus) == BDD_0;
}

static void report_dead(struct linter *linter, uint32_t component, struct finding_site *site)
{
    const char *signals = lint_signals(linter, site);
    site_add_drivers(site, linter->netlist, site->net);
    lint_add(linter, SEVERITY_WARNING, "never_selected", site,
             "%s is never selected through %s: that takes a mix of bus signals that no Z80 cycle "
             "has, such as /RD and /WR both low. Check the inputs of its decoder",
             linter->netlist->components[component].ref, signals);
}

static void judge_unknown_chip(struct linter *linter, struct equations *equations,
                               uint32_t component)
{
    const struct component *chip = &linter->netlist->components[component];
    for (uint32_t pin = 0; pin < chip->part->pin_count; pin++) {
        bdd_t level = equation_of_net(equations, chip->nets[pin]);
        struct finding_site site = lint_site(linter, (struct pin_ref){component, pin});
        if (is_dead(equations, level) || is_dead(equations, bdd_not(equations->bdds, level)))
            report_dead(linter, component, &site);
    }
}

void lint_dead_decodes(struct linter *linter, struct equations *equations)
{
    const struct netlist *netlist = linter->netlist;
    for (size_t i = 0; i < equations->control_count; i++) {
        const struct control *control = &equations->controls[i];
        if (control->kind != CONTROL_ENABLE || !is_dead(equations, control->active))
            continue;
        struct finding_site site = {.net = NO_INDEX};
        site_add_signals(&site, netlist, control->component, control->signals);
        report_dead(linter, control->component, &site);
    }
    for (uint32_t i = 0; i < netlist->component_count; i++) {
        if (part_is_unknown_chip(netlist->components[i].part))
            judge_unknown_chip(linter, equations, i);
    }
}

/* When the control acts in a cycle whose strobes go from the first set low to the second. */
static bdd_t acts_in(struct equations *equations, const struct control *control, uint64_t before,
                     uint64_t during)
{
    struct bdds *bdds = equations->bdds;
    /* Storage that runs from a clock heeds the bus only through a clock enable. */
    if (control->free_running && control->kind != CONTROL_CLOCK)
        return BDD_0;
    bdd_t level = control->free_running ? control->enabled : control->active;
    bdd_t was = equations_view(equations, level, view_of_strobes(equations->bus, before));
    bdd_t is = equations_view(equations, level, view_of_strobes(equations->bus, during));
    bdd_t heeded =
        equations_view(equations, control->heeded, view_of_strobes(equations->bus, during));
    bool at_either_edge = control->kind == CONTROL_CLOCK && !control->free_running;
    return bdd_and(bdds, at_either_edge ? bdd_xor(bdds, was, is) : bdd_and_not(bdds, is, was),
                   heeded);
}

/* When it happens: "whenever that address is in E000-FFFF". */
static const char *refresh_addresses(struct linter *linter, struct equations *equations,
                                     bdd_t addresses)
{
    struct byte_set pages = {0};
    for (uint64_t page = 0; page < BYTE_VALUES; page++) {
        struct view view = {.low = (~page & 0xFF) << 8, .high = page << 8};
        if (bdd_possible(equations_view(equations, addresses, view)))
            byte_set_add(&pages, (unsigned)page);
    }
    struct strbuf text = {0};
    strbuf_append(&text, "whenever that address is in ");
    byte_set_pages(&pages, &text);
    bool is_plain = text.length <= MOST_SPELT && byte_set_count(&pages) < BYTE_VALUES;
    const char *spelt = arena_take(linter->arena, &text);
    if (addresses == BDD_1)
        return "after every instruction";
    return is_plain ? spelt : "whenever that address suits the decoder";
}

/*
 * Storage that acts in every refresh follows /MREQ and not a decode, as a cycle counter or an
 * address latch does. Storage that tests /RFSH and acts in refresh alone was built for it.
 */
static bool refresh_acts_by_mistake(struct equations *equations, const struct control *control,
                                    bdd_t acts)
{
    if (!equations_surely_possible(equations, acts))
        return false;
    if (control->kind == CONTROL_WRITE)
        return true;
    if (!equations_dependence(equations, equations_addresses(equations, acts)).lines)
        return false;
    if (!(equations_dependence(equations,
                               bdd_and(equations->bdds, control->active, control->heeded))
              .lines &
          equations->bus->refresh))
        return true;
    const struct protocol *protocol = equations->protocol;
    bool in_access = false;
    for (size_t i = 0; i < protocol->kind_count; i++) {
        const struct cycle_desc *cycle = &cycle_descs[protocol->kinds[i]];
        if (cycle->space == SPACE_MEMORY)
            in_access |= bdd_possible(acts_in(equations, control, 0, cycle->strobes));
    }
    return in_access;
}

void lint_refresh(struct linter *linter, struct equations *equations)
{
    static const char *const verbs[] = {
        [CONTROL_CLOCK] = "clock", [CONTROL_LOAD] = "load",      [CONTROL_SET] = "set",
        [CONTROL_CLEAR] = "clear", [CONTROL_WRITE] = "write to",
    };
    const struct bus_roles *bus = equations->bus;
    const struct control *last = NULL;
    for (size_t i = 0; i < equations->control_count; i++) {
        const struct control *control = &equations->controls[i];
        if (control->kind == CONTROL_ENABLE ||
            (last && last->component == control->component && last->signals == control->signals))
            continue;
        bdd_t acts =
            acts_in(equations, control, bus->refresh, bus->refresh | bus->selects[SPACE_MEMORY]);
        if (!refresh_acts_by_mistake(equations, control, acts))
            continue;
        last = control;
        struct finding_site site = {.net = NO_INDEX};
        site_add_control(&site, linter->netlist, control);
        lint_add(linter, SEVERITY_WARNING, "refresh", &site,
                 "a refresh cycle can %s %s through %s. After each fetch the Z80 takes /MREQ low "
                 "with its I and R registers as the address, so this happens %s. Add /RD, /WR or "
                 "/RFSH to the decoder",
                 verbs[control->kind], linter->netlist->components[control->component].ref,
                 lint_signals(linter, &site),
                 refresh_addresses(linter, equations, equations_addresses(equations, acts)));
    }
}
