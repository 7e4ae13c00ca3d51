#include "vcd/diagram/diagram.h"

#include <math.h>

struct history {
    struct signal_desc desc;
    const char *name;
    struct change *changes;
    size_t count;
};

struct recording {
    struct history *histories;
    size_t signal_count;
    size_t *bundled; /* the signals that the bundle carries */
    size_t bundled_count;
    size_t room; /* changes that may still be kept */
    ps_t full_at;
    struct gap *gaps;
    size_t gap_count;
    bool paused;
    struct map signals_by_name;
    struct arena arena;
    struct map text_indices; /* each text is kept once, so equal texts are equal pointers */
    const char **texts;
    size_t text_count;
};

struct recording *recording_create(size_t max_changes)
{
    struct recording *recording = must_alloc(1, sizeof *recording);
    recording->room = max_changes ? max_changes : RECORDING_DEFAULT_MAX_CHANGES;
    recording->full_at = PS_NEVER;
    recording_pause(recording, PS_LONG_AGO);
    return recording;
}

void recording_destroy(struct recording *recording)
{
    if (!recording)
        return;
    for (size_t i = 0; i < recording->signal_count; i++)
        free(recording->histories[i].changes);
    map_finish(&recording->text_indices);
    map_finish(&recording->signals_by_name);
    arena_finish(&recording->arena);
    free(recording);
}

static const char *keep_text(struct recording *recording, const char *text)
{
    if (!text)
        text = "";
    size_t index = map_get(&recording->text_indices, text);
    if (index != MAP_MISSING)
        return recording->texts[index];
    const char *copy = arena_strdup(&recording->arena, text);
    map_set(&recording->text_indices, text, recording->text_count);
    *ARENA_PUSH(&recording->arena, recording->texts, recording->text_count) = copy;
    return copy;
}

static const char *choose_name(struct recording *recording, size_t signal)
{
    const struct signal_desc *desc = &recording->histories[signal].desc;
    const char *name = desc->label;
    while (desc->role != ROLE_BUNDLE && !map_add(&recording->signals_by_name, name, signal) &&
           recording->histories[recording_find(recording, name)].desc.source != desc->source)
        name = arena_format(&recording->arena, "%s (%s)", name, desc->scope);
    return name;
}

static void declare(void *context, const struct signal_desc *signals, size_t count)
{
    struct recording *recording = context;
    recording->histories = arena_alloc(&recording->arena, count, sizeof *recording->histories);
    recording->signal_count = count;
    for (size_t i = 0; i < count; i++) {
        struct signal_desc *desc = &recording->histories[i].desc;
        *desc = signals[i];
        desc->scope = keep_text(recording, desc->scope);
        desc->name = keep_text(recording, desc->name);
        desc->label = desc->label ? keep_text(recording, desc->label) : desc->name;
        desc->unit = keep_text(recording, desc->unit);
        recording->histories[i].name = choose_name(recording, i);
        if (desc->bundled)
            *ARENA_PUSH(&recording->arena, recording->bundled, recording->bundled_count) = i;
    }
}

static bool same_value(enum signal_kind kind, const struct change *a, const struct change *b)
{
    if (kind == SIGNAL_BITS)
        return !levels_differ(a->bits, b->bits);
    if (kind == SIGNAL_REAL)
        return a->real == b->real || (isnan(a->real) && isnan(b->real));
    return a->text == b->text;
}

static void keep(struct recording *recording, size_t signal, struct change change)
{
    if (recording->full_at != PS_NEVER)
        return;
    struct history *history = &recording->histories[signal];
    if (history->count && history->changes[history->count - 1].time >= change.time) {
        change.time = history->changes[--history->count].time;
        recording->room++;
    }
    if (history->count &&
        same_value(history->desc.kind, &history->changes[history->count - 1], &change))
        return;
    if (!recording->room) {
        recording->full_at = change.time;
        recording_pause(recording, change.time);
        return;
    }
    recording->room--;
    *ARRAY_PUSH(history->changes, history->count) = change;
}

static void keep_bits(struct recording *recording, ps_t time, size_t signal, struct levels value)
{
    const struct signal_desc *desc = &recording->histories[signal].desc;
    keep(recording, signal,
         (struct change){.time = time, .bits = levels_slice(value, desc->first_bit, desc->width)});
}

static void keep_report(struct recording *recording, const struct probe_report *report)
{
    const struct signal_desc *desc = &recording->histories[report->signal].desc;
    ps_t time = report->time;
    if (desc->role == ROLE_BUNDLE) {
        for (size_t i = 0; i < recording->bundled_count; i++)
            keep_bits(recording, time, recording->bundled[i], report->bits);
    } else if (desc->kind == SIGNAL_BITS) {
        keep_bits(recording, time, report->signal, report->bits);
    } else if (desc->kind == SIGNAL_REAL) {
        keep(recording, report->signal, (struct change){.time = time, .real = report->real});
    } else {
        keep(recording, report->signal,
             (struct change){.time = time, .text = keep_text(recording, report->text)});
    }
}

static void report(void *context, const struct probe_report *reports, size_t count)
{
    struct recording *recording = context;
    if (count && recording->paused && recording->full_at == PS_NEVER) {
        recording->gaps[recording->gap_count - 1].to = reports[0].time;
        recording->paused = false;
    }
    for (size_t i = 0; i < count && recording->full_at == PS_NEVER; i++)
        keep_report(recording, &reports[i]);
}

struct probe_sink recording_sink(struct recording *recording)
{
    return (struct probe_sink){recording, declare, report};
}

ps_t recording_full_at(const struct recording *recording)
{
    return recording->full_at;
}

void recording_pause(struct recording *recording, ps_t time)
{
    if (!recording->paused)
        *ARENA_PUSH(&recording->arena, recording->gaps, recording->gap_count) =
            (struct gap){time, PS_NEVER};
    recording->paused = true;
}

const struct gap *recording_gaps(const struct recording *recording, size_t *count)
{
    *count = recording->gap_count;
    return recording->gaps;
}

size_t recording_signal_count(const struct recording *recording)
{
    return recording->signal_count;
}

const struct signal_desc *recording_signal(const struct recording *recording, size_t signal)
{
    return &recording->histories[signal].desc;
}

const char *recording_name(const struct recording *recording, size_t signal)
{
    return recording->histories[signal].name;
}

size_t recording_find(const struct recording *recording, const char *name)
{
    size_t signal = map_get(&recording->signals_by_name, name);
    return signal == MAP_MISSING ? RECORDING_NO_SIGNAL : signal;
}

size_t recording_find_role(const struct recording *recording, enum signal_role role)
{
    for (size_t i = 0; i < recording->signal_count; i++)
        if (recording->histories[i].desc.role == role)
            return i;
    return RECORDING_NO_SIGNAL;
}

struct change_list recording_changes(const struct recording *recording, size_t signal)
{
    const struct history *history = &recording->histories[recording->histories[signal].desc.source];
    return (struct change_list){history->changes, history->count};
}

/* How many of the changes come at or before `time`. */
static size_t count_until(struct change_list list, ps_t time)
{
    size_t low = 0;
    size_t high = list.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (list.items[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct change_list recording_edges(const struct recording *recording, size_t signal, ps_t from,
                                   ps_t to)
{
    struct change_list all = recording_changes(recording, signal);
    size_t first = count_until(all, from - 1);
    size_t end = count_until(all, to);
    if (first == 0)
        first = 1;
    if (end <= first)
        return (struct change_list){0};
    return (struct change_list){all.items + first, end - first};
}

const struct change *recording_at(const struct recording *recording, size_t signal, ps_t time)
{
    struct change_list all = recording_changes(recording, signal);
    size_t count = count_until(all, time);
    return count ? &all.items[count - 1] : NULL;
}
