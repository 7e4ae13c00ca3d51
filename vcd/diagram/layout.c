#include "vcd/diagram/layout.h"

#include "vcd/diagram/canvas.h"

#include <math.h>
#include <string.h>

enum {
    MAX_STRETCH = 3, /* a T-state gets at most this many times its least width */
    SCALE_WIDTH = 9, /* of "-123.4 mA" */
    TICK_GAP = 5,    /* characters between labels */
};

bool signal_is_heading(const struct signal_desc *desc)
{
    return desc->role != ROLE_PLAIN && desc->role != ROLE_CLOCK;
}

static void choose_lanes(struct layout *layout, const struct diagram_options *options)
{
    static const enum signal_role headings[] = {ROLE_INSTRUCTION, ROLE_CYCLE, ROLE_T_STATE};
    const struct recording *recording = layout->recording;
    for (size_t i = 0; i < options->lane_count; i++)
        *ARRAY_PUSH(layout->lanes, layout->lane_count) = options->lanes[i];
    if (layout->lane_count)
        return;
    for (size_t i = 0; i < ARRAY_LENGTH(headings); i++) {
        size_t signal = recording_find_role(recording, headings[i]);
        if (signal != RECORDING_NO_SIGNAL && recording_signal(recording, signal)->featured)
            *ARRAY_PUSH(layout->lanes, layout->lane_count) = signal;
    }
    for (size_t i = 0; i < recording_signal_count(recording); i++) {
        const struct signal_desc *desc = recording_signal(recording, i);
        if (desc->featured && !signal_is_heading(desc))
            *ARRAY_PUSH(layout->lanes, layout->lane_count) = i;
    }
}

unsigned layout_label_width(const struct recording *recording,
                            const struct diagram_options *options, unsigned limit)
{
    struct layout layout = {.recording = recording};
    choose_lanes(&layout, options);
    ps_t width = 2; /* the axis's unit */
    for (size_t i = 0; i < layout.lane_count; i++) {
        const struct signal_desc *desc = recording_signal(recording, layout.lanes[i]);
        if (!signal_is_heading(desc))
            width = ps_max(width, canvas_text_width(desc->label));
        if (desc->kind == SIGNAL_REAL)
            width = ps_max(width, SCALE_WIDTH);
    }
    layout_finish(&layout);
    return (unsigned)ps_min(width, limit);
}

static void choose_unit(struct layout *layout, ps_t span)
{
    static const struct {
        ps_t unit;
        ps_t longest_span;
        const char *name;
    } units[] = {{PS_PER_NS, 250 * PS_PER_US, "ns"},
                 {PS_PER_US, 10 * PS_PER_MS, "µs"},
                 {PS_PER_MS, 30 * PS_PER_S, "ms"},
                 {PS_PER_S, INT64_MAX, "s"}};
    size_t i = 0;
    while (span > units[i].longest_span)
        i++;
    layout->unit = units[i].unit;
    layout->unit_name = units[i].name;
}

static bool starts_cycle(const struct change *t_state)
{
    return strcmp(t_state->text, "T1") == 0;
}

/* The length of a T-state, or 0 if the span shows none whole. */
static ps_t state_period(const struct layout *layout, ps_t from, ps_t to)
{
    if (layout->t_state == RECORDING_NO_SIGNAL)
        return 0;
    struct change_list states = recording_edges(layout->recording, layout->t_state, from, to);
    ps_t period = PS_NEVER;
    for (size_t i = 1; i < states.count; i++)
        period = ps_min(period, states.items[i].time - states.items[i - 1].time);
    return period == PS_NEVER ? 0 : period;
}

/* The last start of a machine cycle that fits in the panel, if it leaves it half full. */
static ps_t panel_end(const struct layout *layout, ps_t from, ps_t longest)
{
    struct change_list states =
        recording_edges(layout->recording, layout->t_state, from + longest / 2, from + longest);
    for (size_t i = states.count; i-- > 0;)
        if (starts_cycle(&states.items[i]))
            return states.items[i].time;
    return from + longest;
}

/* Every T-state gets the same whole number of columns, so that the clock looks regular. */
static bool wrap_by_cycles(struct layout *layout, struct panel whole, unsigned state_columns)
{
    ps_t period = state_period(layout, whole.from, whole.to);
    ps_t most_states = whole.columns / state_columns;
    if (!period || most_states < 2 || period > PS_PER_S)
        return false;
    ps_t longest = 1;
    for (ps_t from = whole.from; from < whole.to;) {
        if (layout->panel_count == LAYOUT_MAX_PANELS)
            return false;
        ps_t room = most_states * period;
        ps_t to = whole.to - from <= room ? whole.to : panel_end(layout, from, room);
        layout->panels[layout->panel_count++] = (struct panel){from, to, 0};
        longest = ps_max(longest, to - from);
        from = to;
    }
    ps_t scale = ps_min(whole.columns * period / longest, (ps_t)MAX_STRETCH * state_columns);
    for (size_t i = 0; i < layout->panel_count; i++) {
        struct panel *panel = &layout->panels[i];
        panel->columns = (unsigned)ps_max((panel->to - panel->from) * scale / period, 1);
    }
    return true;
}

void layout_init(struct layout *layout, const struct recording *recording,
                 const struct diagram_options *options, unsigned columns, unsigned state_columns)
{
    *layout = (struct layout){
        .recording = recording,
        .origin = options->origin,
        .cut_short = recording_full_at(recording) < options->to,
        .t_state = recording_find_role(recording, ROLE_T_STATE),
    };
    ps_t to = ps_min(options->to, recording_full_at(recording));
    struct panel whole = {options->from, ps_max(to, options->from + 1), columns};
    choose_unit(layout, whole.to - whole.from);
    if (to > options->from)
        choose_lanes(layout, options);
    if (!wrap_by_cycles(layout, whole, state_columns)) {
        layout->panels[0] = whole;
        layout->panel_count = 1;
    }
}

void layout_finish(struct layout *layout)
{
    free(layout->lanes);
}

/* The first moment that a column shows. */
static ps_t panel_time(const struct panel *panel, unsigned column)
{
    ps_t span = panel->to - panel->from;
    return panel->from + span / panel->columns * column +
           span % panel->columns * column / panel->columns;
}

unsigned panel_column(const struct panel *panel, ps_t time)
{
    unsigned low = 0;
    unsigned high = panel->columns;
    while (high - low > 1) {
        unsigned middle = (low + high) / 2;
        if (panel_time(panel, middle) <= time)
            low = middle;
        else
            high = middle;
    }
    return low;
}

size_t find_divider(const struct recording *recording, enum signal_role role)
{
    if (role != ROLE_T_STATE && role != ROLE_CYCLE)
        return RECORDING_NO_SIGNAL;
    return recording_find_role(recording, role == ROLE_T_STATE ? ROLE_CLOCK : ROLE_T_STATE);
}

bool edge_divides(enum signal_role role, const struct change *edge)
{
    return role == ROLE_CYCLE ? starts_cycle(edge) : levels_high(edge->bits) != 0;
}

static bool repeats_within(const struct layout *layout, size_t signal, ps_t from, ps_t to)
{
    enum signal_role role = recording_signal(layout->recording, signal)->role;
    size_t divider = find_divider(layout->recording, role);
    if (divider == RECORDING_NO_SIGNAL)
        return false;
    struct change_list edges = recording_edges(layout->recording, divider, from, to - 1);
    for (size_t i = 0; i < edges.count; i++)
        if (edge_divides(role, &edges.items[i]))
            return true;
    return false;
}

/* A run of that one column. Its value is NULL if the signal has none yet. */
static struct run read_column(const struct layout *layout, const struct panel *panel, size_t signal,
                              unsigned column)
{
    ps_t from = panel_time(panel, column);
    ps_t to = panel_time(panel, column + 1);
    struct run run = {.column = column, .end = column + 1};
    run.value = recording_at(layout->recording, signal, to - 1);
    run.before = recording_at(layout->recording, signal, from - 1);
    if (!run.before)
        run.before = recording_changes(layout->recording, signal).items;
    run.divided = run.before != run.value || repeats_within(layout, signal, from, to);
    return run;
}

bool layout_next_run(const struct layout *layout, const struct panel *panel, size_t signal,
                     struct run *run)
{
    do {
        if (run->end >= panel->columns)
            return false;
        *run = read_column(layout, panel, signal, run->end);
    } while (!run->value);
    while (run->end < panel->columns && !read_column(layout, panel, signal, run->end).divided)
        run->end++;
    return true;
}

bool run_visits(const struct run *run, enum level level)
{
    for (const struct change *change = run->value; change > run->before; change--) {
        uint64_t value = level & 1U ? change->bits.value : ~change->bits.value;
        if (value & (level_known(level) ? ~change->bits.unknown & 1 : change->bits.unknown))
            return true;
    }
    return false;
}

static struct ticks ticks_with_step(const struct layout *layout, const struct panel *panel,
                                    ps_t step)
{
    struct ticks ticks = {.step = step};
    ps_t past = (panel->from - layout->origin) % step;
    ticks.first = panel->from - past + (past > 0 ? step : 0);
    for (ps_t digit = layout->unit; digit > step; digit /= 10)
        ticks.decimals++;
    return ticks;
}

struct ticks layout_ticks(const struct layout *layout, const struct panel *panel,
                          unsigned character_columns)
{
    static const ps_t multiples[] = {1, 2, 5};
    double column_time = (double)(panel->to - panel->from) / panel->columns;
    for (ps_t decade = 1;; decade *= 10) {
        for (size_t i = 0; i < ARRAY_LENGTH(multiples); i++) {
            struct ticks ticks = ticks_with_step(layout, panel, decade * multiples[i]);
            size_t left = strlen(layout_time_text(layout, panel->from, ticks.decimals).text);
            size_t right = strlen(layout_time_text(layout, panel->to, ticks.decimals).text);
            size_t columns = ((left > right ? left : right) + TICK_GAP) * character_columns;
            if ((double)ticks.step >= (double)columns * column_time || decade > INT64_MAX / 100)
                return ticks;
        }
    }
}

struct short_text layout_time_text(const struct layout *layout, ps_t time, unsigned decimals)
{
    if (layout->unit == PS_PER_NS && decimals == 2)
        return format_ns(time - layout->origin);
    return format_fixed((double)(time - layout->origin) / (double)layout->unit, decimals);
}

struct real_range run_real_range(const struct run *run)
{
    struct real_range range = {HUGE_VAL, -HUGE_VAL};
    for (const struct change *change = run->before; change <= run->value; change++)
        if (isfinite(change->real))
            range =
                (struct real_range){fmin(range.low, change->real), fmax(range.high, change->real)};
    return range;
}

struct real_range layout_real_range(const struct layout *layout, size_t signal)
{
    struct panel whole = {layout->panels[0].from, layout->panels[layout->panel_count - 1].to, 1};
    struct run run = read_column(layout, &whole, signal, 0);
    return run.value ? run_real_range(&run) : (struct real_range){HUGE_VAL, -HUGE_VAL};
}

double real_range_fraction(struct real_range range, double value)
{
    double fraction = (value - range.low) / (range.high - range.low);
    return isfinite(fraction) ? fraction : 0;
}

enum word_state word_state(struct levels word, unsigned width)
{
    if (word.unknown & ~word.value)
        return WORD_UNKNOWN;
    return word.unknown == width_mask(width) ? WORD_FLOATING : WORD_DRIVEN;
}

static char digit_char(struct levels digit, uint64_t mask)
{
    uint64_t unknown = digit.unknown & ~digit.value;
    if (unknown)
        return unknown == mask ? 'x' : 'X';
    if (digit.unknown)
        return digit.unknown == mask ? 'z' : 'Z';
    return "0123456789ABCDEF"[digit.value];
}

struct short_text word_text(struct levels word, unsigned width, unsigned room)
{
    struct short_text result = {0};
    bool mixed = word.unknown && word.unknown != width_mask(width);
    if (mixed && width <= room && width < sizeof result.text) {
        for (unsigned i = 0; i < width; i++)
            result.text[i] = level_char(levels_get(word, width - 1 - i));
        return result;
    }
    unsigned digits = (width + 3) / 4;
    for (unsigned i = 0; i < digits; i++) {
        unsigned shift = 4 * (digits - 1 - i);
        uint64_t mask = width_mask(width) >> shift & 0xF;
        struct levels digit = {word.value >> shift & mask, word.unknown >> shift & mask};
        result.text[i] = digit_char(digit, mask);
    }
    return result;
}
