#include "host/bus/schedule.h"

#include "base/core/memory.h"

#include <assert.h>

struct planner {
    const struct plan_needs *needs;
    const struct wiring *wiring;
    const struct cycle_timing *timing;
    struct line_step steps[MAX_STEPS];
    size_t count;
};

static ps_t figure(const struct planner *planner, enum timing_symbol symbol)
{
    return timing_figure(planner->needs->host, symbol).max;
}

static ps_t clock_edge(const struct planner *planner, unsigned half_clocks)
{
    return planner->needs->host->clock_period * half_clocks / 2;
}

static ps_t buffer_delay(const struct planner *planner, const struct buffer_timing *buffer,
                         enum transition transition)
{
    return buffer ? buffer->delay[planner->needs->corner][transition] : 0;
}

static void add(struct planner *planner, struct line_step step)
{
    assert(planner->count + 3 < MAX_STEPS);
    size_t at = planner->count++;
    for (; at > 0; at--) {
        const struct line_step *before = &planner->steps[at - 1];
        if (before->at < step.at || (before->at == step.at && before->action <= step.action))
            break;
        planner->steps[at] = *before;
    }
    planner->steps[at] = step;
}

static void add_action(struct planner *planner, ps_t at, enum step_action action)
{
    add(planner, (struct line_step){.at = at, .action = action});
}

/* Lines that go to 1 at one time and to 0 at another. */
static void add_move(struct planner *planner, enum step_action action, uint64_t lines,
                     enum edge_source source, ps_t rise_at, ps_t fall_at)
{
    lines &= planner->needs->lines;
    if (!lines)
        return;
    bool is_constant = source == SOURCE_LOW || source == SOURCE_HIGH;
    struct line_step rise = {.kind = PLAY_DRIVE, .source = source, .action = action};
    if (action == STEP_RELEASE)
        rise.kind = PLAY_RELEASE;
    else if (is_constant && !(lines & planner->needs->heard))
        rise.kind = PLAY_EDGE;
    struct line_step fall = rise;
    rise.at = rise_at;
    fall.at = fall_at;
    rise.rising_lines = fall.falling_lines = lines;
    if (rise_at == fall_at && !is_constant) {
        rise.falling_lines = lines;
        add(planner, rise);
        return;
    }
    if (source != SOURCE_LOW)
        add(planner, rise);
    if (source != SOURCE_HIGH)
        add(planner, fall);
}

static void add_drive(struct planner *planner, ps_t at, uint64_t lines, enum edge_source source,
                      const struct buffer_timing *buffer)
{
    add_move(planner, STEP_DRIVE, lines, source, at + buffer_delay(planner, buffer, TRANSITION_LH),
             at + buffer_delay(planner, buffer, TRANSITION_HL));
}

static const struct buffer_timing *buffer_of(const struct planner *planner, uint64_t lines)
{
    return planner->wiring->buffered_lines & lines ? planner->wiring->line_buffer : NULL;
}

/* A move of the Z80's pins, as it reaches the connector. */
static void add_edge(struct planner *planner, ps_t at, uint64_t lines, enum edge_source source)
{
    add_drive(planner, at, lines, source, buffer_of(planner, lines));
    for (size_t i = 0; i < ARRAY_LENGTH(planner->wiring->copies); i++) {
        const struct line_copy *copy = &planner->wiring->copies[i];
        if (lines == BIT(copy->from))
            add_drive(planner, at, BIT(copy->to),
                      (source == SOURCE_HIGH) != copy->inverted ? SOURCE_HIGH : SOURCE_LOW,
                      copy->buffer);
    }
}

/* When the Z80 first gives these lines that source in the cycle. */
static ps_t edge_time(const struct planner *planner, uint64_t lines, enum edge_source source)
{
    const struct cycle_edge *edge = planner->timing->edges;
    while (edge->lines != lines || edge->source != source)
        edge++;
    return clock_edge(planner, edge->half_clocks) + figure(planner, edge->delay);
}

static void add_write_data(struct planner *planner)
{
    const struct buffer_timing *buffer = planner->wiring->data_buffer;
    ps_t valid = edge_time(planner, LINES_DATA, SOURCE_WRITTEN);
    ps_t floats =
        clock_edge(planner, 2 * planner->timing->clocks) + figure(planner, TIME_DATA_FLOAT);
    ps_t enabled = valid;
    if (buffer) {
        ps_t control = figure(planner, TIME_BUFFER_CONTROL);
        enabled = edge_time(planner, planner->timing->select, SOURCE_LOW) + control;
        floats = edge_time(planner, planner->timing->select, SOURCE_HIGH) + control;
    }
    add_move(planner, STEP_DRIVE, LINES_DATA, SOURCE_WRITTEN,
             ps_max(valid + buffer_delay(planner, buffer, TRANSITION_LH),
                    enabled + buffer_delay(planner, buffer, TRANSITION_ZH)),
             ps_max(valid + buffer_delay(planner, buffer, TRANSITION_HL),
                    enabled + buffer_delay(planner, buffer, TRANSITION_ZL)));
    add_move(planner, STEP_RELEASE, LINES_DATA, SOURCE_WRITTEN,
             floats + buffer_delay(planner, buffer, TRANSITION_HZ),
             floats + buffer_delay(planner, buffer, TRANSITION_LZ));
}

/* Returns when the device responds. */
static ps_t add_read_data(struct planner *planner, bool isolated)
{
    const struct cycle_timing *timing = planner->timing;
    const struct buffer_timing *buffer = buffer_of(planner, timing->read_strobe);
    ps_t drives = edge_time(planner, timing->read_strobe, SOURCE_LOW) +
                  buffer_delay(planner, buffer, TRANSITION_HL) +
                  figure(planner, TIME_DEVICE_ACCESS);
    ps_t floats = edge_time(planner, timing->read_strobe, SOURCE_HIGH) +
                  buffer_delay(planner, buffer, TRANSITION_LH) +
                  figure(planner, TIME_DEVICE_RELEASE);
    if (!isolated) {
        add_move(planner, STEP_DRIVE, LINES_DATA, SOURCE_DEVICE, drives, drives);
        add_move(planner, STEP_RELEASE, LINES_DATA, SOURCE_DEVICE, floats, floats);
    }
    return drives;
}

static void add_host_side(struct planner *planner, enum cycle_kind kind, bool isolated)
{
    const struct cycle_timing *timing = planner->timing;
    ps_t selected = edge_time(planner, timing->select, SOURCE_LOW);
    ps_t responds = selected + figure(planner, TIME_DEVICE_ACCESS);
    if (timing->read_strobe)
        responds = add_read_data(planner, isolated);
    else if (!isolated)
        add_write_data(planner);
    if (planner->needs->card_deselects)
        add_action(planner, responds, STEP_SELECT);

    if (planner->wiring->has_selects && timing->select == BIT(LINE_MREQ_N)) {
        ps_t delay = figure(planner, TIME_MEMORY_SELECT);
        add_drive(planner, selected + delay, LINES_SELECT, SOURCE_SELECTS, NULL);
        add_drive(planner, edge_time(planner, timing->select, SOURCE_HIGH) + delay, LINES_SELECT,
                  SOURCE_HIGH, NULL);
    }

    /* The M1 wait comes from a flip-flop that toggles on each rising clock from T2. */
    bool is_m1 = kind == CYCLE_FETCH || kind == CYCLE_ACKNOWLEDGE;
    for (unsigned clock = 1; is_m1 && clock < timing->clocks_before_waits; clock++) {
        ps_t at = clock_edge(planner, 2 * clock);
        add_move(planner, clock % 2 ? STEP_DRIVE : STEP_RELEASE, BIT(LINE_WAIT_N), SOURCE_WAIT, at,
                 at);
    }
    if (!is_m1)
        add_drive(planner, responds, BIT(LINE_WAIT_N), SOURCE_WAIT, NULL);
    if (planner->needs->influenced & BIT(LINE_WAIT_N))
        add_action(planner, clock_edge(planner, 2 * timing->clocks_before_waits - 1),
                   STEP_SAMPLE_WAIT);

    const struct host_desc *host = planner->needs->host;
    add_drive(planner, plan_rest_point(host) + 1, BIT(LINE_INT_N) | BIT(LINE_NMI_N),
              SOURCE_STANDING, NULL);
    add_drive(planner, figure(planner, TIME_HALT) - host->clock_period / 2, BIT(LINE_HALT_N),
              SOURCE_STANDING, NULL);
}

/* A cycle has the edges from its first fall to the rise that ends it. */
static void add_clocks(struct planner *planner)
{
    for (unsigned half = 1; half <= 2 * planner->timing->clocks; half++) {
        ps_t at = clock_edge(planner, half);
        add_edge(planner, at, BIT(LINE_CLK), half % 2 ? SOURCE_LOW : SOURCE_HIGH);
        if (planner->needs->marks && half % 2 == 0 && half / 2 < planner->timing->clocks)
            add(planner, (struct line_step){.at = at,
                                            .kind = PLAY_NAME,
                                            .action = STEP_MARK,
                                            .name = planner->timing->t_states[half / 2]});
    }
}

/* The Z80 sees the card's data one buffer delay late, so that much earlier is what counts. */
static void add_taking(struct planner *planner)
{
    const struct buffer_timing *buffer = planner->wiring->data_buffer;
    ps_t at = clock_edge(planner, planner->timing->data_taken_at);
    add_action(planner, at - buffer_delay(planner, buffer, TRANSITION_LH), STEP_TAKE_DATA);
}

static struct line_step *close_list(struct line_step *out)
{
    *out = (struct line_step){.action = STEP_END};
    return out + 1;
}

static void lay_out(struct plan *plan, const struct planner *planner)
{
    ps_t waits_at = clock_edge(planner, 2 * planner->timing->clocks_before_waits);
    ps_t end = clock_edge(planner, 2 * planner->timing->clocks);
    const struct line_step *step = planner->steps;
    const struct line_step *last = step + planner->count;
    struct line_step *out = plan->steps;
    while (step < last && step->at < waits_at && step->action != STEP_TAKE_DATA)
        *out++ = *step++;
    plan->tail = out = close_list(out);
    while (step < last && step->at < end)
        *out++ = *step++;
    plan->spill = out = close_list(out);
    while (step < last)
        *out++ = *step++;
    close_list(out);
    plan->timing = planner->timing;
}

void plan_cycle(struct plan *plan, const struct plan_needs *needs, enum cycle_kind kind,
                bool isolated)
{
    struct planner planner = {
        .needs = needs, .wiring = host_wiring(needs->host), .timing = cycle_timing(kind)};
    const struct cycle_timing *timing = planner.timing;
    for (size_t i = 0; i < timing->edge_count; i++) {
        const struct cycle_edge *edge = &timing->edges[i];
        if (edge->source != SOURCE_WRITTEN)
            add_edge(&planner,
                     clock_edge(&planner, edge->half_clocks) + figure(&planner, edge->delay),
                     edge->lines, edge->source);
    }
    add_clocks(&planner);
    if (timing->select) {
        add_host_side(&planner, kind, isolated);
        plan->selected = edge_time(&planner, timing->select, SOURCE_LOW);
    }
    if (timing->data_taken_at)
        add_taking(&planner);
    if (timing->select && needs->influenced & LINES_REQUEST)
        add_action(&planner, clock_edge(&planner, 2 * timing->clocks - 2), STEP_SAMPLE_REQUESTS);
    lay_out(plan, &planner);
}

void plan_wait(struct plan *plan, const struct plan_needs *needs)
{
    struct planner planner = {.needs = needs, .wiring = host_wiring(needs->host)};
    ps_t fall = clock_edge(&planner, 1);
    if (needs->marks)
        add(&planner, (struct line_step){.kind = PLAY_NAME, .action = STEP_MARK, .name = "Tw"});
    add_edge(&planner, 0, BIT(LINE_CLK), SOURCE_HIGH);
    add_drive(&planner, 0, BIT(LINE_WAIT_N), SOURCE_WAIT, NULL);
    add_edge(&planner, fall, BIT(LINE_CLK), SOURCE_LOW);
    if (needs->influenced & BIT(LINE_WAIT_N))
        add_action(&planner, fall, STEP_SAMPLE_WAIT);
    for (size_t i = 0; i < planner.count; i++)
        plan->steps[i] = planner.steps[i];
    close_list(&plan->steps[planner.count]);
}

ps_t plan_rest_point(const struct host_desc *host)
{
    return timing_figure(host, TIME_M1_LOW).max - 1;
}

uint64_t plan_clock_lines(const struct host_desc *host)
{
    const struct wiring *wiring = host_wiring(host);
    uint64_t lines = BIT(LINE_CLK);
    for (size_t i = 0; i < ARRAY_LENGTH(wiring->copies); i++) {
        if (wiring->copies[i].from == LINE_CLK)
            lines |= BIT(wiring->copies[i].to);
    }
    return lines;
}

uint64_t plan_varying_at_rest(const struct host_desc *host)
{
    return LINES_ADDRESS | LINES_DATA | BIT(LINE_RFSH_N) | BIT(LINE_WAIT_N) |
           plan_clock_lines(host);
}
