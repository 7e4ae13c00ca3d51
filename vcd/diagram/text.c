
#include "vcd/diagram/canvas.h"
#include "vcd/diagram/layout.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    MIN_COLUMNS = 40,
    MAX_COLUMNS = 1000,
    MAX_LABEL_COLUMNS = 20,
    STATE_COLUMNS = 5,
    MIN_CUT_TEXT = 8, /* a shorter stump of a text says nothing */
    REAL_ROWS = 6,
    MAX_LISTED = 8, /* for one signal in one panel */
};

struct drawing {
    struct strbuf *out;
    struct layout layout;
    const struct panel *panel;
    unsigned columns;
    unsigned margin; /* where column 0 of the panel lies */
    bool colour;
    struct strbuf footnotes; /* of this panel, drawn already */
    bool shows_unknown;
    bool shows_floating;
    bool shows_pulse;
};

/* One signal while it is being drawn. */
struct lane {
    struct drawing *drawing;
    size_t signal;
    const struct signal_desc *desc;
    struct canvas canvas;
    const struct change *unlabelled[MAX_LISTED]; /* changes whose time or value found no room */
    size_t unlabelled_count;                     /* may be more than were kept */
};

static bool next_run(const struct lane *lane, struct run *run)
{
    return layout_next_run(&lane->drawing->layout, lane->drawing->panel, lane->signal, run);
}

static void fill(struct lane *lane, unsigned row, unsigned column, unsigned end, const char *glyph,
                 enum ink ink)
{
    unsigned margin = lane->drawing->margin;
    canvas_fill(&lane->canvas, row, margin + column, margin + end, glyph, ink);
    lane->drawing->shows_unknown |= ink == INK_UNKNOWN;
    lane->drawing->shows_floating |= ink == INK_FLOATING;
}

static void leave_unlabelled(struct lane *lane, const struct change *first, size_t count)
{
    for (size_t i = 0; i < count && lane->unlabelled_count + i < MAX_LISTED; i++)
        lane->unlabelled[lane->unlabelled_count + i] = &first[i];
    lane->unlabelled_count += count;
}

/* The rows that a line passes through in one column. Row 0 is at the top. */
struct stroke {
    unsigned enter;
    unsigned leave;
    unsigned top;
    unsigned bottom;
};

static void draw_stroke(struct lane *lane, const struct run *run, struct stroke stroke,
                        enum ink ink)
{
    /* Indexed by which sides the line touches: left 1, right 2, up 4, down 8. */
    static const char *const glyphs[] = {" ", "╴", "╶", "─", "╵", "┘", "└", "┴",
                                         "╷", "┐", "┌", "┬", "│", "┤", "├", "┼"};
    for (unsigned row = stroke.top; row <= stroke.bottom; row++) {
        unsigned sides = (row == stroke.enter ? 1U : 0) | (row == stroke.leave ? 2U : 0) |
                         (row > stroke.top ? 4U : 0) | (row < stroke.bottom ? 8U : 0);
        fill(lane, row, run->column, run->column + 1, glyphs[sides], ink);
    }
    fill(lane, stroke.leave, run->column + 1, run->end, "─", ink);
}

static void draw_band(struct lane *lane, unsigned column, unsigned end, enum level level)
{
    for (unsigned row = 0; row < lane->canvas.rows; row++)
        fill(lane, row, column, end, level == LEVEL_X ? "▒" : "┄",
             level == LEVEL_X ? INK_UNKNOWN : INK_FLOATING);
}

static unsigned level_row(enum level level)
{
    return level == LEVEL_1 ? 0 : 1;
}

/* Marks what came and went within the run's first column. */
static void draw_brief_levels(struct lane *lane, const struct run *run, enum ink ink)
{
    enum level before = levels_get(run->before->bits, 0);
    enum level after = levels_get(run->value->bits, 0);
    if (before != LEVEL_X && run_visits(run, LEVEL_X)) {
        draw_band(lane, run->column, run->column + 1, LEVEL_X);
    } else if (level_known(before) && level_known(after) && run_visits(run, LEVEL_Z)) {
        draw_band(lane, run->column, run->column + 1, LEVEL_Z);
    } else {
        lane->drawing->shows_pulse = true;
        if (run_change_count(run) > 2 || !level_known(before) || !level_known(after)) {
            fill(lane, 0, run->column, run->column + 1, "╥", ink);
            fill(lane, 1, run->column, run->column + 1, "╨", ink);
        }
    }
}

static void draw_bit_run(struct lane *lane, const struct run *run, enum ink ink)
{
    enum level before = levels_get(run->before->bits, 0);
    enum level after = levels_get(run->value->bits, 0);
    unsigned row = level_row(after);
    if (!level_known(after))
        draw_band(lane, run->column, run->end, after);
    else if (level_known(before) && run_change_count(run))
        draw_stroke(lane, run, (struct stroke){level_row(before), row, 0, 1}, ink);
    else
        fill(lane, row, run->column, run->end, "─", ink);
    if (run_change_count(run) > 1)
        draw_brief_levels(lane, run, ink);
}

/*
 * Writes an edge's time after it, or else before it, on the row that the line leaves free. It stays
 * nearer to its own edge than to anything else.
 */
static bool label_edge(struct lane *lane, const struct run *run)
{
    if (run_change_count(run) != 1)
        return false;
    struct canvas *canvas = &lane->canvas;
    struct short_text time = layout_time_text(&lane->drawing->layout, run->value->time, 2);
    unsigned length = (unsigned)strlen(time.text);
    unsigned edge = lane->drawing->margin + run->column;
    unsigned row = 1 - level_row(levels_get(run->value->bits, 0));
    unsigned end = edge + 2 + length;
    if (end > canvas->columns ||
        !canvas_is_clear(canvas, row, edge + 1, (unsigned)ps_min(end + 2, canvas->columns))) {
        row = 1 - level_row(levels_get(run->before->bits, 0));
        end = edge - 1;
        if (run->column < length + 1 || !canvas_is_clear(canvas, row, end - length - 2, edge))
            return false;
    }
    canvas_write(canvas, row, end - length, end, time.text, INK_TIME);
    return true;
}

static void draw_bit(struct lane *lane)
{
    bool clock = lane->desc->role == ROLE_CLOCK;
    for (struct run run = {0}; next_run(lane, &run);)
        draw_bit_run(lane, &run, clock ? INK_FAINT : INK_TRACE);
    for (struct run run = {0}; !clock && next_run(lane, &run);)
        if (run_change_count(&run) && !label_edge(lane, &run))
            leave_unlabelled(lane, run.before + 1, run_change_count(&run));
}

/* Centres text in the run, after its first column if that holds a divider. */
static bool write_centred(struct lane *lane, const struct run *run, const char *text, enum ink ink)
{
    unsigned start = run->column + (run->divided ? 1 : 0);
    unsigned room = run->end - start;
    unsigned length = canvas_text_width(text);
    if (length > room)
        return false;
    start += (room - length) / 2;
    if (room >= length + 4)
        fill(lane, 0, start - 1, start + length + 1, " ", INK_PLAIN);
    start += lane->drawing->margin;
    canvas_write(&lane->canvas, 0, start, start + length, text, ink);
    return true;
}

static void draw_bus_run(struct lane *lane, const struct run *run)
{
    struct levels word = run->value->bits;
    enum word_state state = word_state(word, lane->desc->width);
    if (state == WORD_DRIVEN)
        fill(lane, 0, run->column, run->end, "═", INK_BUS);
    else
        draw_band(lane, run->column, run->end, state == WORD_UNKNOWN ? LEVEL_X : LEVEL_Z);
    if (run_visits(run, LEVEL_X))
        draw_band(lane, run->column, run->column + 1, LEVEL_X);
    else if (run->divided)
        fill(lane, 0, run->column, run->column + 1, "╳", INK_BUS);
    struct short_text text = word_text(word, lane->desc->width, run->end - run->column - 1);
    bool says_more = strspn(text.text, "xz") < strlen(text.text);
    if (says_more && !write_centred(lane, run, text.text, INK_BOLD) && run->divided)
        leave_unlabelled(lane, run->value, 1);
}

static void draw_text_run(struct lane *lane, const struct run *run)
{
    enum ink ink = lane->desc->role == ROLE_INSTRUCTION ? INK_BOLD : INK_PLAIN;
    bool ruled = lane->desc->role != ROLE_T_STATE;
    if (ruled)
        fill(lane, 0, run->column, run->end, "─", INK_FAINT);
    struct run inner = *run;
    inner.divided = true;
    const char *opening = run->column ? "┼" : "├";
    fill(lane, 0, run->column, run->column + 1, ruled ? opening : "│", INK_FAINT);
    fill(lane, 0, run->end, run->end + 1, ruled ? "┤" : "│", INK_FAINT);
    unsigned margin = lane->drawing->margin;
    if (!write_centred(lane, &inner, run->value->text, ink) &&
        run->end - run->column > MIN_CUT_TEXT)
        canvas_write(&lane->canvas, 0, margin + run->column + 1, margin + run->end,
                     run->value->text, ink);
}

static unsigned real_row(struct real_range range, double value)
{
    return (unsigned)lround((1 - real_range_fraction(range, value)) * (REAL_ROWS - 1));
}

static void write_scale(struct lane *lane, unsigned row, double value)
{
    struct short_text text = format_value(value, lane->desc->unit);
    unsigned end = lane->drawing->margin - 1;
    unsigned length = canvas_text_width(text.text);
    canvas_write(&lane->canvas, row, length < end ? end - length : 0, end, text.text, INK_FAINT);
}

static void draw_real(struct lane *lane)
{
    struct real_range range = layout_real_range(&lane->drawing->layout, lane->signal);
    if (range.low < range.high)
        write_scale(lane, 0, range.high);
    if (range.low <= range.high)
        write_scale(lane, REAL_ROWS - 1, range.low);
    for (struct run run = {0}; next_run(lane, &run);) {
        if (!isfinite(run.value->real)) {
            draw_band(lane, run.column, run.end, LEVEL_X);
            continue;
        }
        struct real_range reach = run_real_range(&run);
        const struct change *enter = isfinite(run.before->real) ? run.before : run.value;
        struct stroke stroke = {real_row(range, enter->real), real_row(range, run.value->real),
                                real_row(range, reach.high), real_row(range, reach.low)};
        draw_stroke(lane, &run, stroke, INK_TRACE);
    }
}

static void describe_change(const struct lane *lane, const struct change *change,
                            struct strbuf *out)
{
    static const char *const arrows[] = {"↓", "↑", "X ", "Z "};
    if (lane->desc->width == 1)
        strbuf_append(out, arrows[levels_get(change->bits, 0)]);
    else
        strbuf_printf(out, "%s at ", word_text(change->bits, lane->desc->width, CHAR_BIT).text);
    strbuf_append(out, layout_time_text(&lane->drawing->layout, change->time, 2).text);
}

/* A line under the panel, with as many of the unlabelled changes as fit. */
static void write_footnote(const struct lane *lane)
{
    struct drawing *drawing = lane->drawing;
    struct canvas line;
    canvas_init(&line, 1, drawing->columns);
    canvas_write(&line, 0, 0, drawing->margin - 1, lane->desc->label, INK_PLAIN);
    unsigned column = drawing->margin;
    struct strbuf item = {0};
    for (size_t i = 0; i < lane->unlabelled_count; i++) {
        strbuf_clear(&item);
        if (i < MAX_LISTED)
            describe_change(lane, lane->unlabelled[i], &item);
        size_t reserve = i + 1 < lane->unlabelled_count ? sizeof "  and 9999 more" : 0;
        if (i == MAX_LISTED || column + canvas_text_width(item.data) + reserve > line.columns) {
            strbuf_clear(&item);
            strbuf_printf(&item, "%s%zu more", i ? "and " : "", lane->unlabelled_count - i);
            canvas_write(&line, 0, column, line.columns, item.data, INK_FAINT);
            break;
        }
        canvas_write(&line, 0, column, line.columns, item.data, INK_TIME);
        column += canvas_text_width(item.data) + 2;
    }
    strbuf_finish(&item);
    canvas_flush(&line, &drawing->footnotes, drawing->colour);
}

static unsigned lane_rows(const struct signal_desc *desc)
{
    if (desc->kind == SIGNAL_REAL)
        return REAL_ROWS;
    return desc->kind == SIGNAL_BITS && desc->width == 1 ? 2 : 1;
}

static void draw_lane(struct drawing *drawing, size_t signal)
{
    const struct signal_desc *desc = recording_signal(drawing->layout.recording, signal);
    struct lane lane = {.drawing = drawing, .signal = signal, .desc = desc};
    unsigned rows = lane_rows(desc);
    canvas_init(&lane.canvas, rows, drawing->columns);
    if (!signal_is_heading(desc))
        canvas_write(&lane.canvas, (rows - 1) / 2, 0, drawing->margin - 1, desc->label, INK_PLAIN);
    if (desc->kind == SIGNAL_REAL) {
        draw_real(&lane);
    } else if (rows == 2) {
        draw_bit(&lane);
    } else {
        for (struct run run = {0}; next_run(&lane, &run);)
            (desc->kind == SIGNAL_TEXT ? draw_text_run : draw_bus_run)(&lane, &run);
    }
    canvas_flush(&lane.canvas, drawing->out, drawing->colour);
    if (lane.unlabelled_count)
        write_footnote(&lane);
}

static void draw_axis(struct drawing *drawing)
{
    const struct layout *layout = &drawing->layout;
    const struct panel *panel = drawing->panel;
    struct canvas axis;
    canvas_init(&axis, 2, drawing->columns);
    canvas_write(&axis, 1, 0, drawing->margin, layout->unit_name, INK_FAINT);
    canvas_fill(&axis, 0, drawing->margin, drawing->margin + panel->columns, "─", INK_FAINT);
    struct ticks ticks = layout_ticks(layout, panel, 1);
    for (ps_t time = ticks.first; time < panel->to; time += ticks.step) {
        enum ink ink = time == layout->origin ? INK_BOLD : INK_FAINT;
        unsigned column = drawing->margin + panel_column(panel, time);
        canvas_fill(&axis, 0, column, column + 1, "┬", ink);
        struct short_text text = layout_time_text(layout, time, ticks.decimals);
        unsigned length = (unsigned)strlen(text.text);
        unsigned start = column - length / 2;
        if (column > length / 2 && canvas_is_clear(&axis, 1, start - 1, start + length))
            canvas_write(&axis, 1, start, start + length, text.text, ink);
    }
    canvas_flush(&axis, drawing->out, drawing->colour);
}

static void write_line(struct drawing *drawing, unsigned column, const char *text, enum ink ink)
{
    struct canvas line;
    canvas_init(&line, 1, drawing->columns);
    canvas_write(&line, 0, column, line.columns, text, ink);
    canvas_flush(&line, drawing->out, drawing->colour);
}

static void write_legend(struct drawing *drawing)
{
    struct strbuf legend = {0};
    if (drawing->shows_floating)
        strbuf_append(&legend, "┄┄ floating (Z)   ");
    if (drawing->shows_unknown)
        strbuf_append(&legend, "▒▒ unknown (X)   ");
    if (drawing->shows_pulse)
        strbuf_append(&legend, "┴ ┬ ╥ pulses narrower than a column");
    if (legend.length)
        write_line(drawing, drawing->margin, legend.data, INK_FAINT);
    strbuf_finish(&legend);
    if (drawing->layout.cut_short)
        write_line(drawing, 0, LAYOUT_CUT_SHORT_NOTE, INK_PLAIN);
}

void diagram_text(struct strbuf *out, const struct recording *recording,
                  const struct diagram_options *options)
{
    struct drawing drawing = {.out = out, .colour = options->colour};
    ps_t wanted = options->columns ? options->columns : DIAGRAM_DEFAULT_COLUMNS;
    drawing.columns = (unsigned)ps_min(ps_max(wanted, MIN_COLUMNS), MAX_COLUMNS);
    drawing.margin = layout_label_width(recording, options, MAX_LABEL_COLUMNS) + 1;
    layout_init(&drawing.layout, recording, options, drawing.columns - drawing.margin - 1,
                STATE_COLUMNS);
    if (options->title) {
        write_line(&drawing, 0, options->title, INK_BOLD);
        strbuf_append_char(out, '\n');
    }
    for (size_t i = 0; i < drawing.layout.panel_count; i++) {
        if (i)
            strbuf_append_char(out, '\n');
        drawing.panel = &drawing.layout.panels[i];
        for (size_t k = 0; k < drawing.layout.lane_count; k++)
            draw_lane(&drawing, drawing.layout.lanes[k]);
        draw_axis(&drawing);
        strbuf_append(out, strbuf_text(&drawing.footnotes));
        strbuf_clear(&drawing.footnotes);
    }
    write_legend(&drawing);
    strbuf_finish(&drawing.footnotes);
    layout_finish(&drawing.layout);
}
