/*
 * The netlist is simulated with typical and with maximum delays. Where both give one level, and
 * have for longer than the slack, a real card must show it too.
 */
#include "verify/replay/loaded.h"

/* replay_agrees looks at this many steps first, and then at this many times more, and so on. */
#define FIRST_STEPS 2048
#define STEP_GROWTH 8
#define LISTED_PER_SIGNAL 100

struct comparison {
    const struct replay *replay;
    struct replay_result *result;
    struct replay_signal signal;
    struct track_cursor captured;
    enum level last_matched;
};

/*
 * Between two samples anything may have happened, so a stretch counts only if it holds one: the
 * first or the last that show the captured level, or any other.
 */
static void compare_run(struct comparison *comparison, struct replay_mismatch span, ps_t first,
                        ps_t last)
{
    ps_t period = comparison->replay->capture->period;
    span.from = ps_max(span.from, first);
    span.to = ps_min(span.to, last);
    if (span.captured == LEVEL_X || span.from > span.to ||
        (span.from != first && span.to != last && span.to - span.from < period))
        return;
    struct replay_signal *signal = &comparison->signal;
    struct replay_result *result = comparison->result;
    signal->compared++;
    if (span.captured == span.simulated) {
        signal->changes += comparison->last_matched == (span.captured ^ 1);
        comparison->last_matched = span.captured;
        return;
    }
    comparison->last_matched = LEVEL_X;
    if (signal->mismatches++ < LISTED_PER_SIGNAL)
        *ARRAY_PUSH(result->listed, result->listed_count) = span;
}

static void compare_span(struct comparison *comparison, struct replay_mismatch span)
{
    struct track_cursor *cursor = &comparison->captured;
    for (ps_t time = span.from; time <= span.to; time = track_next_time(cursor)) {
        span.captured = track_seek(cursor, time);
        ps_t first = cursor->next ? cursor->track->edges[cursor->next - 1].time : time;
        ps_t last = track_next_time(cursor) - comparison->replay->capture->period;
        compare_run(comparison, span, first, ps_max(first, last));
    }
}

/* The level that both corners give, wherever the capture can be trusted. */
static struct track find_agreement(const struct replay *replay, const struct track *typical,
                                   const struct track *slowest, ps_t until)
{
    struct track_cursor a = {.track = typical};
    struct track_cursor b = {.track = slowest};
    struct track_cursor sound = {.track = &replay->sound};
    struct track agreed = {0};
    for (ps_t time = replay->from; time < until;) {
        enum level level = track_seek(&a, time);
        bool same = track_seek(&b, time) == level && level_known(level);
        track_add(&agreed, time, track_seek(&sound, time) == LEVEL_1 && same ? level : LEVEL_X);
        time = ps_min(ps_min(track_next_time(&a), track_next_time(&b)), track_next_time(&sound));
    }
    track_add(&agreed, until, LEVEL_X);
    return agreed;
}

static void compare_channel(const struct replay *replay, size_t channel, const struct track *agreed,
                            struct replay_result *result)
{
    const struct capture *capture = replay->capture;
    struct comparison comparison = {
        .replay = replay,
        .result = result,
        .signal = {.name = replay->roles[channel].signal},
        .captured = {.track = &capture->tracks[capture->channels[channel].track]},
        .last_matched = LEVEL_X,
    };
    track_seek(&comparison.captured, replay->from);
    comparison.signal.moves = track_next_time(&comparison.captured) < replay->to;
    for (size_t i = 0; i + 1 < agreed->count; i++) {
        const struct track_edge *edge = &agreed->edges[i];
        if (level_known(edge->level))
            compare_span(&comparison, (struct replay_mismatch){.signal = result->signal_count,
                                                               .from = edge->time + replay->slack,
                                                               .to = edge[1].time - replay->slack,
                                                               .simulated = edge->level});
    }
    result->compared += comparison.signal.compared;
    result->changes += comparison.signal.changes;
    result->mismatches += comparison.signal.mismatches;
    *ARRAY_PUSH(result->signals, result->signal_count) = comparison.signal;
}

static int by_time(const void *a, const void *b)
{
    const struct replay_mismatch *left = a;
    const struct replay_mismatch *right = b;
    if (left->from != right->from)
        return left->from < right->from ? -1 : 1;
    return (left->signal > right->signal) - (left->signal < right->signal);
}

static struct replay_result compare_until(const struct replay *replay,
                                          const struct netlist *netlist, ps_t until)
{
    struct replay_result result = {0};
    struct track *typical = replay_drive(replay, netlist, CORNER_TYP, until, &result.findings);
    struct track *slowest = replay_drive(replay, netlist, CORNER_MAX, until, NULL);
    for (size_t i = 0; i < replay->capture->channel_count; i++) {
        if (replay->roles[i].use == CHANNEL_POINT || typical[i].count) {
            struct track agreed = find_agreement(replay, &typical[i], &slowest[i], until);
            compare_channel(replay, i, &agreed, &result);
            struct replay_signal *signal = &result.signals[result.signal_count - 1];
            if (signal->mismatches)
                signal->expected = agreed;
            else
                free(agreed.edges);
        }
        free(typical[i].edges);
        free(slowest[i].edges);
    }
    free(typical);
    free(slowest);
    if (result.listed)
        qsort(result.listed, result.listed_count, sizeof *result.listed, by_time);
    return result;
}

struct replay_result replay_compare(const struct replay *replay, const struct netlist *netlist)
{
    return compare_until(replay, netlist, replay->to);
}

void replay_result_finish(struct replay_result *result)
{
    for (size_t i = 0; i < result->signal_count; i++)
        free(result->signals[i].expected.edges);
    free(result->signals);
    free(result->listed);
    finding_log_finish(&result->findings);
    *result = (struct replay_result){0};
}

static size_t count_until(const struct replay *replay, const struct netlist *netlist, ps_t until)
{
    struct replay_result result = compare_until(replay, netlist, until);
    size_t mismatches = result.mismatches;
    replay_result_finish(&result);
    return mismatches;
}

bool replay_agrees(const struct replay *replay, const struct netlist *netlist)
{
    for (size_t steps = FIRST_STEPS; steps < replay->step_count / 2; steps *= STEP_GROWTH) {
        if (count_until(replay, netlist, replay->steps[steps].time))
            return false;
    }
    return count_until(replay, netlist, replay->to) == 0;
}
