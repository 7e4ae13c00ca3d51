/* Stimulus from outside: the host's lines, and forced nets. */
#include "sim/kernel/propagate.h"

/* Finishes everything before `time`, and leaves that instant open for more changes. */
HOT void advance(struct sim *sim, ps_t time)
{
    if (sim->due < time)
        kernel_run_before(sim, time);
    sim->present.now = time;
}

HOT void turn_lines(struct sim *sim, uint64_t lines)
{
    const ps_t now = sim->present.now;
    for (; lines; lines &= lines - 1) {
        struct driver *driver = &sim->drivers[lowest_bit(lines)];
        struct node *node = sim->line_nodes[lowest_bit(lines)];
        enum level level = driver->level ^ 1U;
        driver->level = driver->target = (uint8_t)level;
        node->origin = node->changed_at = now;
        turn_over(sim, node, driver->node, level);
    }
}

/* While no other driver is on a plain line or about to be, the host's level needs no resolving. */
HOT void move_line(struct sim *sim, enum bus_line line, enum level level)
{
    struct driver *driver = &sim->drivers[line];
    struct node *node = sim->line_nodes[line];
    if (RARELY(!(sim->plain_lines & BIT(line)) || node->tally != tally_of(driver->level) ||
               sim->dirty_count || next_due(sim) == sim->present.now)) {
        kernel_set(sim, line, level);
        return;
    }
    driver->level = driver->target = sim->strong[driver->node] = (uint8_t)level;
    driver->origin = sim->present.now;
    node->tally = tally_of(level);
    node->mover = line;
    show(sim, node, driver->node, level);
}

HOT void drive_live_lines(struct sim *sim, uint64_t lines, uint64_t known)
{
    uint64_t turned = sim->dirty_count ? 0 : lines & known & sim->lone_lines;
    turn_lines(sim, turned);
    for (uint64_t rest = lines & ~turned; rest; rest &= rest - 1)
        move_line(sim, lowest_bit(rest), levels_get(sim->lines.host, lowest_bit(rest)));
    if (sim->woken_count)
        sim->due = INSTANT_OPEN;
}

/* `unknown` has those of the `moved` lines that are X or Z, before or after. */
HOT void drive(struct sim *sim, ps_t time, uint64_t moved, uint64_t unknown, struct levels levels)
{
    struct line_state *state = &sim->lines;
    advance(sim, time);
    if (unknown)
        state->host = levels_merge(state->host, levels, moved);
    else
        state->host.value ^= moved;
    struct levels pulled_up = {levels.value, levels.unknown & ~(levels.value & sim->shared_lines)};
    state->wires = levels_merge(state->wires, pulled_up, moved & ~state->influenced);
    if (moved & state->live)
        drive_live_lines(sim, moved & state->live, ~unknown);
    if (sim->due == INSTANT_OPEN)
        sim->moved_lines |= moved;
    else
        report_lines(sim, moved);
    if (RARELY(sim->stimulus_changed))
        sim->stimulus_changed(sim->stimulus_context, time, state->host);
}

HOT void take_move(struct sim *sim, const struct line_step *step, ps_t time, struct levels levels)
{
    const struct levels *host = &sim->lines.host;
    uint64_t lines = (step->rising_lines & levels.value) | (step->falling_lines & ~levels.value);
    if (step->kind == PLAY_RELEASE)
        levels = everywhere(LEVEL_Z);
    uint64_t unknown = (host->unknown | levels.unknown) & lines;
    uint64_t moved = (host->value ^ levels.value) & lines;
    /* Two copies, so that the usual one knows that there are only 0s and 1s. */
    if (unknown && (moved = levels_differ(*host, levels) & lines))
        drive(sim, time, moved, unknown, levels);
    else if (moved)
        drive(sim, time, moved, 0, (struct levels){.value = levels.value});
}

/* Most of a full waveform: the clock, and the strobes that the card ignores. */
HOT bool take_unheard_edge(struct sim *sim, const struct line_step *step, ps_t time)
{
    struct line_state *state = &sim->lines;
    uint64_t lines = step->rising_lines | step->falling_lines;
    advance(sim, time);
    if (RARELY(state->host.unknown & lines || sim->due == INSTANT_OPEN))
        return false;
    uint64_t moved = (state->host.value ^ step->rising_lines) & lines;
    state->host.value ^= moved;
    state->wires.value ^= moved;
    report_lines(sim, moved);
    return true;
}

const struct line_step *sim_play(struct sim *sim, const struct line_step *step, ps_t base,
                                 const struct levels *sources)
{
    for (; step->kind != PLAY_PAUSE; step++) {
        ps_t time = base + step->at;
        if (step->kind == PLAY_EDGE && take_unheard_edge(sim, step, time))
            continue;
        if (step->kind == PLAY_NAME) {
            advance(sim, time);
            probe_log_text(sim->trace.log, time, sim->trace.name_signal, step->name);
        } else {
            take_move(sim, step, time, sources[step->source]);
        }
    }
    return step;
}

void sim_drive(struct sim *sim, ps_t time, uint64_t mask, struct levels levels)
{
    const struct line_step steps[2] = {
        {.kind = PLAY_DRIVE, .rising_lines = mask, .falling_lines = mask}};
    sim_play(sim, steps, time, &levels);
}

ps_t sim_run_up_to(struct sim *sim, ps_t time)
{
    if (sim->present.now < time)
        advance(sim, time);
    return sim->present.now;
}

void sim_force(struct sim *sim, ps_t time, size_t index, enum level level)
{
    if (sim->present.now != PS_LONG_AGO) /* before power-up there is no time to pass */
        advance(sim, time);
    kernel_set(sim, LINE_COUNT + (uint32_t)index, level);
}
