/*
 * Chooses the cycles of a survey. Every port is tried from each of several states of the card: the
 * reset, and then the states that the card's own ports lead to. A cycle that stores anything is
 * followed by a return to the state, so that the order of the ports hides nothing.
 */
#include "verify/ports/survey.h"

enum {
    MAX_SETTERS = 24,
    MAX_STATES = 1024,
    MAX_EXAMPLES = 256,
    MAX_STALLS = 96,
    CYCLE_BUDGET = 1000000, /* no further state is begun after this many */
};

/* A cycle that stores something that no earlier one did. */
struct setter {
    uint64_t signature;
    struct bus_action action;
};

struct state {
    struct preparation preparation;
    size_t setters_used; /* combinations take their setters in order, from here on */
};

struct sweep {
    struct survey *survey;
    struct setter setters[MAX_SETTERS];
    size_t setter_count;
    struct state *states;
    size_t state_count, current;
    uint8_t gating_data;    /* the data lines that can decide an answer at once */
    uint8_t steering_data;  /* and those that can once they are stored */
    bool state_matters;     /* to the decoder */
    uint16_t quiet_address; /* whose fetch and refresh the card ignores */
    bool has_quiet_address;
};

/* The next value, in rising order, that has no bits outside `mask`; 0 after the last. */
static unsigned next_subset(unsigned value, unsigned mask)
{
    return (value - mask) & mask;
}

/* Both polarities, and every combination of the lines that matter. Returns how many. */
static size_t data_values(uint8_t lines, uint8_t values[BYTE_VALUES])
{
    size_t count = 0;
    values[count++] = 0x00;
    values[count++] = 0xFF;
    for (unsigned value = next_subset(0, lines); value != lines; value = next_subset(value, lines))
        values[count++] = (uint8_t)value;
    return count;
}

static const struct preparation *present_state(const struct sweep *sweep)
{
    return &sweep->states[sweep->current].preparation;
}

static void power_on(struct survey *survey)
{
    sensors_attach(&survey->sensors, survey->exerciser.sim);
    computer_power_on(survey->exerciser.computer);
}

static void add_states(struct sweep *sweep, size_t setter)
{
    struct bus_action action = sweep->setters[setter].action;
    uint8_t values[BYTE_VALUES];
    size_t count = data_values(sweep->steering_data, values);
    for (size_t i = 0; i < (cycle_writes(action.kind) ? count : 1); i++) {
        struct state state = {*present_state(sweep), setter + 1};
        if (state.preparation.count == MAX_PREPARATIONS || sweep->state_count == MAX_STATES) {
            sweep->survey->gave_up |= sweep->state_matters;
            return;
        }
        action.data = values[i];
        state.preparation.actions[state.preparation.count++] = action;
        *ARRAY_PUSH(sweep->states, sweep->state_count) = state;
    }
}

static void note_setter(struct sweep *sweep, uint64_t signature, struct bus_action action)
{
    for (size_t i = 0; i < sweep->setter_count; i++) {
        if (sweep->setters[i].signature == signature)
            return;
    }
    if (sweep->setter_count == MAX_SETTERS) {
        sweep->survey->gave_up |= sweep->state_matters;
        return;
    }
    sweep->setters[sweep->setter_count++] = (struct setter){signature, action};
    add_states(sweep, sweep->setter_count - 1);
}

static void note_example(struct sweep *sweep, uint64_t signature, struct bus_action action,
                         bool in_conflict)
{
    struct ports_report *report = sweep->survey->report;
    struct ports_example example = {*present_state(sweep), action, in_conflict, signature};
    for (size_t i = 0; i < report->example_count; i++) {
        struct ports_example *known = &report->examples[i];
        if (known->signature != signature || known->action.kind != action.kind)
            continue;
        if (known->in_conflict && !in_conflict)
            *known = example;
        return;
    }
    if (report->example_count < MAX_EXAMPLES)
        *ARRAY_PUSH(report->examples, report->example_count) = example;
}

static void recover_from_stall(struct sweep *sweep)
{
    struct survey *survey = sweep->survey;
    survey_collect_findings(survey);
    exerciser_renew(&survey->exerciser);
    power_on(survey);
    survey->gave_up |= ++survey->stall_count == MAX_STALLS;
}

/* Returns whether the card answered. `address` is the one on trial: a refresh has its own. */
static bool try_cycle(struct sweep *sweep, enum trial trial, uint16_t address,
                      struct bus_action action)
{
    struct survey *survey = sweep->survey;
    unsigned where = place_of(trial, address);
    if (survey->stall_count == MAX_STALLS || byte_set_has(&survey->stalls[trial], where))
        return true;
    struct response response;
    sensors_play(&survey->sensors, &survey->exerciser, action, &response);
    survey->report->cycles++;
    bool in_conflict = survey_tally(survey, trial, address, &response);
    bool stalled = computer_stalled(survey->exerciser.computer);
    bool answered = response.stored.count || response.drove.count;
    if (stalled) {
        byte_set_add(&survey->stalls[trial], where);
        recover_from_stall(sweep);
    } else if (answered && (trial <= TRIAL_OUT || trial_is_paged(trial))) {
        note_example(sweep, response.signature, action, in_conflict);
        if (response.stored.count)
            note_setter(sweep, response.signature, action);
    } else if (trial == TRIAL_ACKNOWLEDGE && response.drove.count) {
        note_example(sweep, response.signature, action,
                     response.cycle.route.answers || response.cycle.route.isolated);
    }
    if (!stalled && response.may_have_changed && response.possible_count &&
        (trial <= TRIAL_OUT || trial_is_paged(trial)))
        note_setter(sweep, response.signature, action);
    if (stalled || response.stored.count || response.may_have_changed)
        exerciser_prepare(&survey->exerciser, present_state(sweep));
    return answered || stalled || response.may_have_changed;
}

static void try_at_port(struct sweep *sweep, enum trial trial, enum cycle_kind kind,
                        uint16_t address, uint8_t data)
{
    struct bus_action action = {kind, address, sweep->quiet_address, data};
    if (trial == TRIAL_REFRESH)
        action = (struct bus_action){kind, sweep->quiet_address, address, 0};
    else if (kind == CYCLE_FETCH)
        action.refresh = address;
    bool answered = try_cycle(sweep, trial, address, action);
    if (!answered && kind == CYCLE_FETCH && !sweep->has_quiet_address) {
        sweep->has_quiet_address = true;
        sweep->quiet_address = address;
    }
}

static void sweep_ports(struct sweep *sweep, enum trial trial, enum cycle_kind kind, uint8_t data)
{
    const struct survey *survey = sweep->survey;
    unsigned fixed = survey->config->fix_high ? survey->config->high : 0;
    unsigned high = 0;
    do {
        for (unsigned port = 0; port < BYTE_VALUES; port++)
            try_at_port(sweep, trial, kind, (uint16_t)((high | fixed) << 8 | port), data);
        high = next_subset(high, survey->high_lines);
    } while (high);
}

static void sweep_pages(struct sweep *sweep, enum cycle_kind kind, uint8_t data)
{
    enum trial trial = kind == CYCLE_WRITE ? TRIAL_PAGE_WRITE : TRIAL_PAGE_READ;
    for (unsigned page = 0; page < BYTE_VALUES; page++) {
        unsigned low = 0;
        do {
            uint16_t address = (uint16_t)(page << 8 | low);
            /* A fetch refreshes its own address, so that no other page can answer for it. */
            try_cycle(sweep, trial, address, (struct bus_action){kind, address, address, data});
            low = next_subset(low, sweep->survey->page_low_lines);
        } while (low);
    }
}

/* Cycles that are not I/O, but carry the same addresses. */
static void sweep_lookalikes(struct sweep *sweep)
{
    sweep_ports(sweep, TRIAL_MEMORY_READ, CYCLE_FETCH, 0);
    sweep_ports(sweep, TRIAL_MEMORY_READ, CYCLE_READ, 0);
    sweep_ports(sweep, TRIAL_MEMORY_WRITE, CYCLE_WRITE, 0xFF);
    sweep_ports(sweep, TRIAL_ACKNOWLEDGE, CYCLE_ACKNOWLEDGE, 0);
    if (sweep->has_quiet_address)
        sweep_ports(sweep, TRIAL_REFRESH, CYCLE_FETCH, 0);
}

/* Plays a fetch outside the tally. Returns whether it stored anything, or hung. */
static bool try_fetch(struct sweep *sweep, uint16_t address, uint16_t refresh,
                      struct response *response)
{
    struct survey *survey = sweep->survey;
    sensors_play(&survey->sensors, &survey->exerciser,
                 (struct bus_action){CYCLE_FETCH, address, refresh, 0}, response);
    survey->report->cycles++;
    bool stalled = computer_stalled(survey->exerciser.computer);
    if (stalled)
        recover_from_stall(sweep);
    if (stalled || response->stored.count)
        exerciser_prepare(&survey->exerciser, present_state(sweep));
    return stalled || response->stored.count;
}

/* Refreshes every page, each after a fetch from one that stores nothing. */
static void sweep_refresh(struct sweep *sweep)
{
    struct survey *survey = sweep->survey;
    struct response response;
    unsigned quiet = 0;
    while (quiet <= UINT16_MAX && survey->stall_count < MAX_STALLS &&
           try_fetch(sweep, (uint16_t)quiet, (uint16_t)quiet, &response))
        quiet += BYTE_VALUES;
    for (unsigned page = 0; quiet <= UINT16_MAX && page < BYTE_VALUES; page++) {
        unsigned low = 0;
        do {
            uint16_t address = (uint16_t)(page << 8 | low);
            if (survey->stall_count < MAX_STALLS &&
                try_fetch(sweep, (uint16_t)quiet, address, &response))
                survey_tally_refresh(survey, address, &response);
            low = next_subset(low, survey->page_low_lines);
        } while (low);
    }
}

static void sweep_state(struct sweep *sweep)
{
    struct survey *survey = sweep->survey;
    uint8_t values[BYTE_VALUES];
    size_t count = data_values(sweep->gating_data, values);
    size_t known_setters = sweep->setter_count;
    if (sweep->current > 0)
        exerciser_prepare(&survey->exerciser, present_state(sweep));
    sweep_ports(sweep, TRIAL_IN, CYCLE_IN, 0);
    for (size_t i = 0; i < count; i++)
        sweep_ports(sweep, TRIAL_OUT, CYCLE_OUT, values[i]);
    if (sweep->current == 0 || (sweep->state_matters && present_state(sweep)->count == 1))
        sweep_lookalikes(sweep);
    if (survey->config->memory) {
        sweep_pages(sweep, CYCLE_READ, 0);
        sweep_pages(sweep, CYCLE_FETCH, 0);
        for (size_t i = 0; i < count; i++)
            sweep_pages(sweep, CYCLE_WRITE, values[i]);
    }
    if (sweep->current == 0 && survey->sensors.refreshable.count)
        sweep_refresh(sweep);
    /* An answer may wait for several registers to be set. */
    for (size_t i = sweep->states[sweep->current].setters_used;
         sweep->state_matters && i < known_setters; i++)
        add_states(sweep, i);
}

void survey_sweep(struct survey *survey)
{
    const struct sensors *sensors = &survey->sensors;
    struct cone decode = sensors->io_decode;
    if (survey->config->memory)
        cone_join(&decode, sensors->memory_decode);
    if (!survey->config->fix_high)
        survey->high_lines = (uint8_t)(sensors->io_decode.any >> (LINE_A0 + 8));
    survey->page_low_lines = (uint8_t)(sensors->memory_decode.direct >> LINE_A0);
    struct sweep sweep = {
        .survey = survey,
        .gating_data = (uint8_t)(decode.direct >> LINE_D0),
        .steering_data = (uint8_t)(decode.any >> LINE_D0),
        .state_matters = decode.any & CONE_STORAGE,
    };
    ARRAY_PUSH(sweep.states, sweep.state_count)->setters_used = 0;
    power_on(survey);
    const atomic_bool *interrupted = survey->config->computer.interrupted;
    for (; sweep.current < sweep.state_count; sweep.current++) {
        if (survey->report->cycles > CYCLE_BUDGET || (interrupted && *interrupted)) {
            survey->gave_up = true;
            break;
        }
        sweep_state(&sweep);
    }
    survey->report->states = sweep.current;
    survey_collect_findings(survey);
    free(sweep.states);
}
