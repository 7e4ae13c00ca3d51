/* The inspection whose answer should leave the fewest candidates standing. */
#include "verify/diagnose/patient.h"
#include "verify/diagnose/stages.h"

/* More candidates than this are sampled. */
#define MOST_WEIGHED 96
/* Slow checks are weighed for no more than this, unless nothing else splits them. */
#define MOST_FOR_SLOW_CHECKS 24

struct panel {
    struct diagnosis *diagnosis;
    struct patient *patients;
    size_t patient_count;
    size_t likely_count; /* those come first */
    struct inspection *inspections;
    size_t inspection_count;
    struct map asked;               /* names, with those that have been answered already */
    struct prediction *predictions; /* for each inspection, one for each patient */
    bool with_slow, is_sample;
    struct arena arena;
};

static bool is_likely(const struct candidate *candidate)
{
    return candidate->fit == FIT_YES && !candidate->needless;
}

/* One of each group, evenly spread. */
static void seat(struct panel *panel, bool only_likely)
{
    const struct diagnosis *diagnosis = panel->diagnosis;
    size_t *eligible = NULL;
    size_t count = 0;
    for (int pass = 0; pass < (only_likely ? 1 : 2); pass++) {
        for (size_t i = 0; i < diagnosis->group_count; i++) {
            if (is_likely(&diagnosis->candidates[diagnosis->groups[i]]) == (pass == 0))
                *ARENA_PUSH(&panel->arena, eligible, count) = diagnosis->groups[i];
        }
    }
    panel->is_sample = count > MOST_WEIGHED;
    panel->patient_count = count < MOST_WEIGHED ? count : MOST_WEIGHED;
    panel->patients = arena_alloc(&panel->arena, panel->patient_count, sizeof *panel->patients);
    for (size_t i = 0; i < panel->patient_count; i++) {
        const struct candidate *candidate =
            &diagnosis->candidates[eligible[i * count / panel->patient_count]];
        panel->likely_count += is_likely(candidate);
        patient_open(&panel->patients[i], diagnosis, candidate);
    }
}

static void propose(struct panel *panel, struct inspection inspection, const char *name)
{
    struct arena *arena = &panel->diagnosis->arena;
    if (!map_add(&panel->asked, name, 0))
        return;
    inspection.name = arena_strdup(arena, name);
    for (size_t i = 0; i < ARRAY_LENGTH(inspection.subjects); i++) {
        if (inspection.subjects[i])
            inspection.subjects[i] = arena_strdup(arena, inspection.subjects[i]);
    }
    *ARENA_PUSH(&panel->arena, panel->inspections, panel->inspection_count) = inspection;
}

/* A probe cannot be put on the exchange, nor inside a resistor network. */
static bool is_on_card(const struct component *component)
{
    return !component->is_element && component->part->kind != PART_PHONE_LINE;
}

static void propose_looks(struct panel *panel, const struct netlist *netlist)
{
    const struct board *board = panel->diagnosis->config.clinic.rig->board;
    for (size_t i = 0; i < netlist->component_count; i++) {
        const struct component *component = &netlist->components[i];
        const char *ref = component->ref;
        if (is_on_card(component) && map_get(&panel->asked, ref) == MAP_MISSING)
            propose(panel,
                    (struct inspection){.kind = INSPECTION_FITTED,
                                        .subjects = {ref},
                                        .is_untraced =
                                            component->source && part_is_untraced(board, ref)},
                    ref);
    }
}

static bool are_apart(const struct netlist *netlist, const char *a, const char *b)
{
    uint32_t first = net_named(netlist, a);
    uint32_t second = net_named(netlist, b);
    return first != NO_INDEX && second != NO_INDEX && first != second;
}

/* Pins that share a net on one card, and not on the other. */
static void propose_continuity(struct panel *panel, const struct netlist *joined,
                               const struct netlist *other)
{
    for (const struct net *net = joined->nets; net < joined->nets + joined->net_count; net++) {
        char names[2][PIN_NAME_SIZE] = {""};
        for (size_t i = 0; i < net->pin_count; i++) {
            bool is_first = !names[0][0];
            if (!is_on_card(&joined->components[net->pins[i].component]))
                continue;
            netlist_pin_name(joined, net->pins[i], names[!is_first]);
            if (is_first || !are_apart(other, names[0], names[1]))
                continue;
            propose(panel,
                    (struct inspection){.kind = INSPECTION_CONTINUITY,
                                        .subjects = {names[0], names[1]}},
                    arena_format(&panel->arena, "%s,%s", names[0], names[1]));
        }
    }
}

/*
 * At both ends of each trace, which an open one sets apart. Not under the host's connector, nor
 * where a reading needs a live telephone line.
 */
static void propose_readings(struct panel *panel, const struct netlist *netlist,
                             struct card_state state)
{
    for (struct pin_ref pin = {0, 0}; pin.component < netlist->component_count; pin.component++) {
        const struct component *component = &netlist->components[pin.component];
        if (!is_on_card(component) || component->part->kind == PART_BUS_CONNECTOR ||
            component->part->kind == PART_RELAY)
            continue;
        for (pin.pin = 0; pin.pin < component->part->pin_count; pin.pin++) {
            if (net_part_kinds(netlist, &netlist->nets[component->nets[pin.pin]]) &
                BIT(PART_PHONE_LINE))
                continue;
            char place[PIN_NAME_SIZE];
            netlist_pin_name(netlist, pin, place);
            const char *name = state.count ? arena_format(&panel->arena, "%s@%02X:%02X", place,
                                                          state.port, state.bytes[0])
                                           : place;
            propose(
                panel,
                (struct inspection){.kind = INSPECTION_METER, .subjects = {place}, .state = state},
                name);
        }
    }
}

/* The first port at which a write reaches the card and nothing else; BYTE_VALUES if none. */
static unsigned find_safe_port(const struct computer_config *config)
{
    struct diag no_connector;
    struct port_survey *survey =
        ports_survey(&(struct ports_config){.computer = *config}, &no_connector);
    unsigned port = survey ? 0 : BYTE_VALUES;
    while (port < BYTE_VALUES && (!byte_set_has(&survey->write, port) ||
                                  host_port(config->machine.host, PORT_WRITE, (uint8_t)port)))
        port++;
    port_survey_destroy(survey);
    return port;
}

/* In the states that the self-test holds; without one, after a reset and after writing ones. */
static void propose_meters(struct panel *panel)
{
    const struct clinic *clinic = &panel->diagnosis->config.clinic;
    const struct netlist *netlist = clinic->rig->computer.netlist;
    const struct selftest *selftest = clinic->selftest;
    if (netlist->connector == NO_INDEX)
        return;
    if (selftest && selftest->holds) {
        for (size_t i = 0; i < ARRAY_LENGTH(selftest->held_bytes); i++)
            propose_readings(
                panel, netlist,
                (struct card_state){selftest->held_port, 1, {selftest->held_bytes[i]}});
        return;
    }
    propose_readings(panel, netlist, (struct card_state){0});
    unsigned port = find_safe_port(&clinic->rig->computer);
    if (port < BYTE_VALUES)
        propose_readings(panel, netlist, (struct card_state){(uint8_t)port, 1, {UINT8_MAX}});
}

/* Timing and lint are analyses of a netlist: nobody can run them on a real card. */
static void propose_checks(struct panel *panel)
{
    const struct clinic *clinic = &panel->diagnosis->config.clinic;
    for (size_t i = 0; i < clinic->rig->check_count; i++) {
        struct inspection inspection = {.kind = INSPECTION_CHECK, .check = clinic->rig->checks[i]};
        enum check_method method = rig_check(clinic->rig, i)->method;
        if (method != METHOD_TIMING && method != METHOD_LINT &&
            (panel->with_slow || inspection_cost(clinic, &inspection) < COST_SLOW))
            propose(panel, inspection, rig_check(clinic->rig, i)->name);
    }
}

static void propose_all(struct panel *panel)
{
    const struct diagnosis_config *config = &panel->diagnosis->config;
    for (size_t i = 0; i < config->observation_count; i++)
        map_add(&panel->asked, config->observations[i].inspection.name, 0);
    const struct netlist *first = panel->patients[0].specimen.netlist;
    for (size_t i = 0; i < panel->patient_count; i++) {
        propose_looks(panel, panel->patients[i].specimen.netlist);
        propose_continuity(panel, first, panel->patients[i].specimen.netlist);
        propose_continuity(panel, panel->patients[i].specimen.netlist, first);
    }
    propose_meters(panel);
    propose_checks(panel);
}

static void inspect_patient(void *context, size_t index)
{
    struct panel *panel = context;
    struct patient *patient = &panel->patients[index];
    for (size_t i = 0; i < panel->inspection_count; i++) {
        struct prediction *prediction = &panel->predictions[i * panel->patient_count + index];
        *prediction = patient_predict(patient, &panel->inspections[i]);
        if (prediction->certainty == CERTAIN && !prediction->yes &&
            patient_may_seem_to_pass(patient, &panel->inspections[i]))
            prediction->certainty = UNKNOWN;
    }
}

static bool could_agree(const struct inspection *inspection, const struct prediction *a,
                        const struct prediction *b)
{
    if (a->certainty != CERTAIN || b->certainty != CERTAIN)
        return true;
    return inspection->kind == INSPECTION_METER ? a->low < b->high && b->low < a->high
                                                : a->yes == b->yes;
}

/* The pairs that the inspection surely tells apart. If any candidate is likely, each must have one.
 */
static size_t count_splits(const struct panel *panel, size_t inspection)
{
    const struct prediction *predictions = &panel->predictions[inspection * panel->patient_count];
    size_t splits = 0;
    for (size_t a = 0; a < (panel->likely_count ? panel->likely_count : panel->patient_count);
         a++) {
        for (size_t b = a + 1; b < panel->patient_count; b++)
            splits +=
                !could_agree(&panel->inspections[inspection], &predictions[a], &predictions[b]);
    }
    return splits;
}

static void announce(struct panel *panel, size_t chosen)
{
    struct next_step *next = &panel->diagnosis->next;
    *next = (struct next_step){.inspection = panel->inspections[chosen],
                               .weighed = panel->patient_count,
                               .is_sample = panel->is_sample};
    for (size_t i = 0; i < panel->patient_count; i++) {
        const struct prediction *own = &panel->predictions[chosen * panel->patient_count + i];
        size_t at = 0;
        while (at < next->answer_count &&
               ((next->answers[at].typical.certainty == CERTAIN) != (own->certainty == CERTAIN) ||
                !could_agree(&next->inspection, &next->answers[at].typical, own)))
            at++;
        if (at == next->answer_count)
            ARENA_PUSH(&panel->diagnosis->arena, next->answers, next->answer_count)->typical = *own;
        next->answers[at].count++;
    }
}

/* Of equals, the least trouble wins. */
static void pick(struct panel *panel)
{
    size_t best = 0;
    size_t most = 0;
    for (size_t i = 0; i < panel->inspection_count; i++) {
        size_t splits = count_splits(panel, i);
        if (splits > most ||
            (splits == most && panel->inspections[i].kind < panel->inspections[best].kind)) {
            best = i;
            most = splits;
        }
    }
    if (most > 0)
        announce(panel, best);
}

static bool consult(struct diagnosis *diagnosis, bool only_likely, bool with_slow)
{
    struct panel panel = {.diagnosis = diagnosis, .asked.ignore_case = true};
    bool finished = true;
    seat(&panel, only_likely);
    panel.with_slow = with_slow || panel.patient_count <= MOST_FOR_SLOW_CHECKS;
    if (panel.patient_count > 1) {
        propose_all(&panel);
        panel.predictions = arena_alloc(&panel.arena, panel.inspection_count * panel.patient_count,
                                        sizeof *panel.predictions);
        finished = parallel_for(&diagnosis->config.clinic.rig->workers, panel.patient_count,
                                inspect_patient, &panel);
        if (finished)
            pick(&panel);
    }
    for (size_t i = 0; i < panel.patient_count; i++)
        patient_close(&panel.patients[i]);
    arena_finish(&panel.arena);
    map_finish(&panel.asked);
    return finished;
}

bool choose_next(struct diagnosis *diagnosis)
{
    const struct next_step *next = &diagnosis->next;
    return consult(diagnosis, true, false) &&
           (next->answer_count > 0 || consult(diagnosis, false, false)) &&
           (next->answer_count > 0 || consult(diagnosis, false, true));
}
