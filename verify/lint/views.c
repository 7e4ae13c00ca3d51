/* Questions to the equations: a function with some of its variables fixed or left free. */
#include "verify/lint/equations.h"

struct viewing {
    const struct variable *variables;
    struct view view;
};

static enum fate fate_in_view(const void *context, uint32_t index)
{
    const struct viewing *viewing = context;
    const struct variable *variable = &viewing->variables[index];
    const struct view *view = &viewing->view;
    uint64_t line = variable->origin == ORIGIN_LINE ? BIT(variable->line) : 0;
    if (view->low & line || (view->at_start && variable->start == START_0))
        return FATE_0;
    if (view->high & line || (view->at_start && variable->start == START_1))
        return FATE_1;
    return view->either & variable->origin && !(view->kept & line) ? FATE_EITHER : FATE_KEPT;
}

bdd_t equations_view(struct equations *equations, bdd_t function, struct view view)
{
    return bdd_narrow(equations->bdds, function, fate_in_view,
                      &(struct viewing){equations->variables, view});
}

bdd_t equations_addresses(struct equations *equations, bdd_t function)
{
    return equations_view(equations, function,
                          (struct view){.either = ORIGINS_ALL, .kept = equations->bus->address});
}

bool equations_surely_possible(struct equations *equations, bdd_t function)
{
    return equations_view(equations, function, (struct view){.either = ORIGINS_KNOWN}) == BDD_1;
}

struct dependence equations_dependence(struct equations *equations, bdd_t function)
{
    struct dependence dependence = {.origins = function == BDD_TOO_BIG ? ORIGIN_UNKNOWN : 0};
    size_t count;
    uint32_t *support = bdd_support(equations->bdds, function, &count);
    for (size_t i = 0; i < count; i++) {
        const struct variable *variable = &equations->variables[support[i]];
        dependence.origins |= variable->origin;
        dependence.lines |= variable->origin == ORIGIN_LINE ? BIT(variable->line) : 0;
    }
    free(support);
    return dependence;
}
