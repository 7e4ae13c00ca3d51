/* Styles are attributes, with no ids and no style sheet, so that a page can hold many diagrams. */

#include "vcd/diagram/canvas.h"
#include "vcd/diagram/layout.h"

#include <math.h>

/* Lengths are in half pixels, which are also the layout's columns. */
enum {
    UNITS_PER_PIXEL = 2,
    PLOT_WIDTH = 1920,
    STATE_WIDTH = 100,
    PADDING = 28,
    FONT_SIZE = 24,
    CHARACTER_WIDTH = 15,
    SMALL_FONT_SIZE = 19,
    SMALL_CHARACTER_WIDTH = 12,
    MAX_LABEL_CHARACTERS = 32,
    TRACE_HEIGHT = 36,
    REAL_HEIGHT = 180,
    LANE_GAP = 24,
    HEADING_GAP = 4,
    LINE_HEIGHT = 40,
    SLOPE = 5, /* half the width of a bus's crossing */
};

#define TEXT_COLOUR "#1f2328"
#define FAINT_COLOUR "#6e7781"
#define GRID_COLOUR "#e3e7ec"
#define TRACE_COLOUR "#116329"
#define BUS_COLOUR "#0a5a9c"
#define TIME_COLOUR "#9a5b00"
#define BUS_STYLE "fill=\"#e7f2fc\" stroke=\"" BUS_COLOUR "\""
#define HEADING_STYLE "fill=\"#eef1f4\""
#define UNKNOWN_STYLE "fill=\"#ffc9c6\" stroke=\"#cf222e\""
#define FLOATING_STYLE "fill=\"none\" stroke=\"#8250df\" stroke-dasharray=\"6 5\""

struct font {
    int size;
    const char *colour;
    const char *anchor;
    bool bold;
};

struct drawing {
    struct strbuf body;
    struct layout layout;
    const struct panel *panel;
    int margin; /* where column 0 of the panel lies */
    int y;      /* the top of what is being drawn */
    bool shows_unknown;
    bool shows_floating;
};

static void put_text(struct drawing *drawing, int x, int middle, struct font font, const char *text)
{
    strbuf_printf(&drawing->body,
                  "<text x=\"%d\" y=\"%d\" font-size=\"%d\" fill=\"%s\" text-anchor=\"%s\"%s>", x,
                  middle + font.size * 7 / 20, font.size, font.colour, font.anchor,
                  font.bold ? " font-weight=\"bold\"" : "");
    struct strbuf line = {0};
    escape_terminal(&line, text);
    escape_xml(&drawing->body, strbuf_text(&line));
    strbuf_finish(&line);
    strbuf_append(&drawing->body, "</text>\n");
}

static void put_box(struct drawing *drawing, int left, int right, int height, const char *style)
{
    strbuf_printf(&drawing->body, "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" %s/>\n", left,
                  drawing->y, right - left, height, style);
}

static void put_unknown(struct drawing *drawing, int left, int right, int height)
{
    put_box(drawing, left, right, height, UNKNOWN_STYLE);
    drawing->shows_unknown = true;
}

static void put_floating(struct drawing *drawing, int left, int right)
{
    strbuf_printf(&drawing->body, "<path d=\"M%d %dH%d\" " FLOATING_STYLE "/>\n", left,
                  drawing->y + TRACE_HEIGHT / 2, right);
    drawing->shows_floating = true;
}

/* Draws the path that has been gathered, and frees it. */
static void put_trace(struct drawing *drawing, struct strbuf *path, const char *colour)
{
    if (path->length)
        strbuf_printf(&drawing->body,
                      "<path d=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"3\" "
                      "stroke-linecap=\"round\" stroke-linejoin=\"round\"/>\n",
                      path->data, colour);
    strbuf_finish(path);
}

static int x_of(const struct drawing *drawing, unsigned column)
{
    return drawing->margin + (int)column;
}

static bool next_run(const struct drawing *drawing, size_t signal, struct run *run)
{
    return layout_next_run(&drawing->layout, drawing->panel, signal, run);
}

/* Writes a value in the middle of its run, smaller if need be, or not at all. */
static void put_value(struct drawing *drawing, const struct run *run, const char *text, bool bold)
{
    unsigned length = canvas_text_width(text);
    unsigned room = run->end - run->column;
    if (length * SMALL_CHARACTER_WIDTH + SLOPE > room)
        return;
    int size = length * CHARACTER_WIDTH + 2 * SLOPE <= room ? FONT_SIZE : SMALL_FONT_SIZE;
    put_text(drawing, x_of(drawing, run->column + room / 2), drawing->y + TRACE_HEIGHT / 2,
             (struct font){size, TEXT_COLOUR, "middle", bold}, text);
}

static int level_y(const struct drawing *drawing, const struct change *change)
{
    static const int depths[] = {TRACE_HEIGHT, 0, TRACE_HEIGHT / 2, TRACE_HEIGHT / 2};
    return drawing->y + depths[levels_get(change->bits, 0)];
}

static void draw_bit_run(struct drawing *drawing, const struct run *run, struct strbuf *path)
{
    int left = x_of(drawing, run->column);
    int right = x_of(drawing, run->end);
    enum level level = levels_get(run->value->bits, 0);
    strbuf_printf(path, "M%d %d", left, level_y(drawing, run->before));
    if (run_change_count(run) > 1 && run_visits(run, LEVEL_1))
        strbuf_printf(path, "V%d", drawing->y);
    if (run_change_count(run) > 1 && run_visits(run, LEVEL_0))
        strbuf_printf(path, "V%d", drawing->y + TRACE_HEIGHT);
    strbuf_printf(path, "V%d", level_y(drawing, run->value));
    if (level_known(level))
        strbuf_printf(path, "H%d", right);
    if (level == LEVEL_X)
        put_unknown(drawing, left, right, TRACE_HEIGHT);
    else if (run_visits(run, LEVEL_X))
        put_unknown(drawing, left - SLOPE / 2, left + SLOPE / 2, TRACE_HEIGHT);
    if (level == LEVEL_Z)
        put_floating(drawing, left, right);
    else if (run_visits(run, LEVEL_Z))
        put_floating(drawing, left - SLOPE / 2, left + SLOPE / 2);
}

/* An edge's time goes to its right, or else to its left, and never touches another edge. */
static void label_edges(struct drawing *drawing, size_t signal)
{
    int free_from = drawing->margin;
    for (struct run run = {0}; next_run(drawing, signal, &run);) {
        if (!run_change_count(&run))
            continue;
        struct short_text time = layout_time_text(&drawing->layout, run.value->time, 2);
        int width = (int)(canvas_text_width(time.text) + 1) * SMALL_CHARACTER_WIDTH + SLOPE;
        int x = x_of(drawing, run.column);
        int middle = drawing->y + TRACE_HEIGHT / 2;
        struct font font = {SMALL_FONT_SIZE, TIME_COLOUR, "start", false};
        bool single = run_change_count(&run) == 1;
        bool floats = levels_get(run.value->bits, 0) == LEVEL_Z;
        bool floated = levels_get(run.before->bits, 0) == LEVEL_Z;
        int room_left = x - free_from;
        free_from = x;
        if (single && x + width <= x_of(drawing, run.end)) {
            put_text(drawing, x + SLOPE + 1, middle - (floats ? TRACE_HEIGHT / 3 : 0), font,
                     time.text);
            free_from += width;
        } else if (single && width <= room_left) {
            font.anchor = "end";
            put_text(drawing, x - SLOPE - 1, middle - (floated ? TRACE_HEIGHT / 3 : 0), font,
                     time.text);
        }
    }
}

static void draw_bit(struct drawing *drawing, size_t signal, bool clock)
{
    struct strbuf path = {0};
    for (struct run run = {0}; next_run(drawing, signal, &run);)
        draw_bit_run(drawing, &run, &path);
    put_trace(drawing, &path, clock ? FAINT_COLOUR : TRACE_COLOUR);
    if (!clock)
        label_edges(drawing, signal);
}

static void draw_bus_run(struct drawing *drawing, const struct run *run, unsigned width)
{
    int left = x_of(drawing, run->column);
    int right = x_of(drawing, run->end);
    enum word_state state = word_state(run->value->bits, width);
    if (state == WORD_FLOATING) {
        put_floating(drawing, left, right);
    } else {
        int slope = (int)ps_min(SLOPE, (right - left) / 2);
        int open = run->divided ? slope : 0;
        int close = run->end < drawing->panel->columns ? slope : 0;
        int middle = drawing->y + TRACE_HEIGHT / 2;
        strbuf_printf(&drawing->body, "<path d=\"M%d %dL%d %dH%dL%d %dL%d %dH%dZ\" %s/>\n", left,
                      middle, left + open, drawing->y, right - close, right, middle, right - close,
                      drawing->y + TRACE_HEIGHT, left + open,
                      state == WORD_UNKNOWN ? UNKNOWN_STYLE : BUS_STYLE);
        drawing->shows_unknown |= state == WORD_UNKNOWN;
        unsigned room = (run->end - run->column) / (CHARACTER_WIDTH + 1);
        put_value(drawing, run, word_text(run->value->bits, width, room).text, false);
    }
    if (state != WORD_UNKNOWN && run_visits(run, LEVEL_X))
        put_unknown(drawing, left - 1, left + 1, TRACE_HEIGHT);
    else if (state == WORD_FLOATING && run_change_count(run) > 1)
        put_box(drawing, left - 1, left + 1, TRACE_HEIGHT, BUS_STYLE);
}

static void draw_text_run(struct drawing *drawing, const struct run *run, bool bold)
{
    int gap = run->end - run->column > 2 * HEADING_GAP ? HEADING_GAP / 2 : 0;
    put_box(drawing, x_of(drawing, run->column) + gap, x_of(drawing, run->end) - gap, TRACE_HEIGHT,
            HEADING_STYLE);
    put_value(drawing, run, run->value->text, bold);
}

static int real_y(const struct drawing *drawing, struct real_range range, double value)
{
    return drawing->y + (int)lround((1 - real_range_fraction(range, value)) * REAL_HEIGHT);
}

static void put_scale(struct drawing *drawing, int y, double value, const char *unit)
{
    strbuf_printf(&drawing->body, "<path d=\"M%d %dh%u\" stroke=\"" GRID_COLOUR "\"/>\n",
                  drawing->margin, y, drawing->panel->columns);
    put_text(drawing, drawing->margin - CHARACTER_WIDTH, y,
             (struct font){SMALL_FONT_SIZE, FAINT_COLOUR, "end", false},
             format_value(value, unit).text);
}

static void draw_real(struct drawing *drawing, size_t signal, const char *unit)
{
    struct real_range range = layout_real_range(&drawing->layout, signal);
    if (range.low < range.high)
        put_scale(drawing, drawing->y, range.high, unit);
    if (range.low <= range.high)
        put_scale(drawing, drawing->y + REAL_HEIGHT, range.low, unit);
    struct strbuf path = {0};
    for (struct run run = {0}; next_run(drawing, signal, &run);) {
        int left = x_of(drawing, run.column);
        int right = x_of(drawing, run.end);
        if (!isfinite(run.value->real)) {
            put_unknown(drawing, left, right, REAL_HEIGHT);
            continue;
        }
        struct real_range reach = run_real_range(&run);
        strbuf_printf(&path, "M%d %dV%dV%dH%d", left, real_y(drawing, range, reach.high),
                      real_y(drawing, range, reach.low), real_y(drawing, range, run.value->real),
                      right);
    }
    put_trace(drawing, &path, BUS_COLOUR);
}

static int trace_height(const struct signal_desc *desc)
{
    return desc->kind == SIGNAL_REAL ? REAL_HEIGHT : TRACE_HEIGHT;
}

static int gap_above(const struct signal_desc *desc)
{
    return signal_is_heading(desc) ? HEADING_GAP : LANE_GAP;
}

static void draw_lane(struct drawing *drawing, size_t signal)
{
    const struct signal_desc *desc = recording_signal(drawing->layout.recording, signal);
    drawing->y += gap_above(desc);
    if (!signal_is_heading(desc))
        put_text(drawing, drawing->margin - CHARACTER_WIDTH, drawing->y + trace_height(desc) / 2,
                 (struct font){FONT_SIZE, TEXT_COLOUR, "end", false}, desc->label);
    if (desc->kind == SIGNAL_REAL) {
        draw_real(drawing, signal, desc->unit);
    } else if (desc->kind == SIGNAL_TEXT) {
        for (struct run run = {0}; next_run(drawing, signal, &run);)
            draw_text_run(drawing, &run, desc->role == ROLE_INSTRUCTION);
    } else if (desc->width > 1) {
        for (struct run run = {0}; next_run(drawing, signal, &run);)
            draw_bus_run(drawing, &run, desc->width);
    } else {
        draw_bit(drawing, signal, desc->role == ROLE_CLOCK);
    }
    drawing->y += trace_height(desc);
}

static void put_upright(struct drawing *drawing, unsigned column, int top, int bottom,
                        const char *colour)
{
    strbuf_printf(&drawing->body, "<path d=\"M%d %dV%d\" stroke=\"%s\"/>\n", x_of(drawing, column),
                  top, bottom, colour);
}

/* The axis at `bottom`, and a grid above it: of T-states if they are wide enough, else of ticks. */
static void draw_axis(struct drawing *drawing, int bottom)
{
    const struct layout *layout = &drawing->layout;
    const struct panel *panel = drawing->panel;
    bool state_grid = false;
    for (struct run run = {0};
         layout->t_state != RECORDING_NO_SIGNAL && next_run(drawing, layout->t_state, &run);) {
        if (run.divided && run.end - run.column >= STATE_WIDTH) {
            put_upright(drawing, run.column, drawing->y + HEADING_GAP, bottom, GRID_COLOUR);
            state_grid = true;
        }
    }
    int middle = bottom + LINE_HEIGHT * 2 / 3;
    struct ticks ticks = layout_ticks(layout, panel, SMALL_CHARACTER_WIDTH);
    for (ps_t time = ticks.first; time < panel->to; time += ticks.step) {
        unsigned column = panel_column(panel, time);
        bool origin = time == layout->origin;
        if (origin || !state_grid)
            put_upright(drawing, column, drawing->y + HEADING_GAP, bottom,
                        origin ? "#afb8c1" : GRID_COLOUR);
        put_upright(drawing, column, bottom, bottom + 2 * SLOPE, FAINT_COLOUR);
        put_text(drawing, x_of(drawing, column), middle,
                 (struct font){SMALL_FONT_SIZE, FAINT_COLOUR, "middle", origin},
                 layout_time_text(layout, time, ticks.decimals).text);
    }
    strbuf_printf(&drawing->body, "<path d=\"M%d %dh%u\" stroke=\"" FAINT_COLOUR "\"/>\n",
                  drawing->margin, bottom, panel->columns);
    put_text(drawing, drawing->margin - CHARACTER_WIDTH, bottom,
             (struct font){SMALL_FONT_SIZE, FAINT_COLOUR, "end", false}, layout->unit_name);
}

static void draw_panel(struct drawing *drawing)
{
    const struct layout *layout = &drawing->layout;
    int bottom = drawing->y + LANE_GAP;
    for (size_t i = 0; i < layout->lane_count; i++) {
        const struct signal_desc *desc = recording_signal(layout->recording, layout->lanes[i]);
        bottom += gap_above(desc) + trace_height(desc);
    }
    draw_axis(drawing, bottom);
    for (size_t i = 0; i < layout->lane_count; i++)
        draw_lane(drawing, layout->lanes[i]);
    drawing->y = bottom + LINE_HEIGHT + LANE_GAP;
}

static void draw_legend(struct drawing *drawing)
{
    const struct font font = {SMALL_FONT_SIZE, FAINT_COLOUR, "start", false};
    const int sample = 3 * CHARACTER_WIDTH;
    int middle = drawing->y + TRACE_HEIGHT / 2;
    int x = drawing->margin;
    if (drawing->shows_floating) {
        put_floating(drawing, x, x + sample);
        put_text(drawing, x + sample + CHARACTER_WIDTH, middle, font, "floating (Z)");
        x += 6 * sample;
    }
    if (drawing->shows_unknown) {
        put_unknown(drawing, x, x + sample, TRACE_HEIGHT);
        put_text(drawing, x + sample + CHARACTER_WIDTH, middle, font, "unknown (X)");
        x += 6 * sample;
    }
    if (drawing->layout.cut_short)
        put_text(drawing, x, middle, font, LAYOUT_CUT_SHORT_NOTE);
    if (x > drawing->margin || drawing->layout.cut_short)
        drawing->y += TRACE_HEIGHT + PADDING / 2;
}

void diagram_svg(struct strbuf *out, const struct recording *recording,
                 const struct diagram_options *options)
{
    struct drawing drawing = {.y = PADDING};
    drawing.margin =
        PADDING +
        (int)(layout_label_width(recording, options, MAX_LABEL_CHARACTERS) + 1) * CHARACTER_WIDTH;
    layout_init(&drawing.layout, recording, options, PLOT_WIDTH, STATE_WIDTH);
    if (options->title) {
        put_text(&drawing, drawing.margin, drawing.y + FONT_SIZE / 2,
                 (struct font){FONT_SIZE, TEXT_COLOUR, "start", true}, options->title);
        drawing.y += LINE_HEIGHT;
    }
    for (size_t i = 0; i < drawing.layout.panel_count; i++) {
        drawing.panel = &drawing.layout.panels[i];
        draw_panel(&drawing);
    }
    draw_legend(&drawing);
    int width = (drawing.margin + PLOT_WIDTH + 2 * PADDING) / UNITS_PER_PIXEL;
    int height = drawing.y / UNITS_PER_PIXEL;
    strbuf_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" role=\"img\" stroke-width=\"2\" "
                  "font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n<title>",
                  width, height, width * UNITS_PER_PIXEL, height * UNITS_PER_PIXEL);
    escape_xml(out, options->title ? options->title : "Timing diagram");
    strbuf_append(out, "</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n");
    strbuf_append(out, strbuf_text(&drawing.body));
    strbuf_append(out, "</svg>\n");
    strbuf_finish(&drawing.body);
    layout_finish(&drawing.layout);
}
