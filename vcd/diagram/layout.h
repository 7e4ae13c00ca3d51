/*
 * What the terminal and SVG diagrams have in common: which signals, in which panels, at what scale.
 *
 * A panel is a span of time divided into columns, which are characters or fractions of a pixel. A
 * signal crosses it as runs of columns, so drawing costs the same however many changes there are.
 */
#ifndef SIDEPORT_VCD_DIAGRAM_LAYOUT_H
#define SIDEPORT_VCD_DIAGRAM_LAYOUT_H

#include "base/text/text.h"
#include "vcd/diagram/diagram.h"

#define LAYOUT_MAX_PANELS 40 /* a span that needs more is squeezed into one */

#define LAYOUT_CUT_SHORT_NOTE "The recording was full here; ask for a shorter time."

struct panel {
    ps_t from;
    ps_t to; /* not included */
    unsigned columns;
};

struct layout {
    const struct recording *recording;
    size_t *lanes; /* signals, from the top */
    size_t lane_count;
    struct panel panels[LAYOUT_MAX_PANELS];
    size_t panel_count;
    ps_t origin;
    ps_t unit; /* of the times shown */
    const char *unit_name;
    bool cut_short; /* the recording filled up within the span */
    size_t t_state; /* may be RECORDING_NO_SIGNAL */
};

/* The instruction, cycle and T-state rows, which need no label. */
bool signal_is_heading(const struct signal_desc *desc);
/* The characters that the labels at the left need, up to `limit`. */
unsigned layout_label_width(const struct recording *recording,
                            const struct diagram_options *options, unsigned limit);

/*
 * Two wait states, or two reads, follow each other with no change of text to part them. Some edges
 * of another signal do; for other roles that is RECORDING_NO_SIGNAL.
 */
size_t find_divider(const struct recording *recording, enum signal_role role);
bool edge_divides(enum signal_role role, const struct change *edge);

/* A panel has up to `columns`, and wraps rather than give a T-state fewer than `state_columns`. */
void layout_init(struct layout *layout, const struct recording *recording,
                 const struct diagram_options *options, unsigned columns, unsigned state_columns);
void layout_finish(struct layout *layout);

/* The column that shows a moment. */
unsigned panel_column(const struct panel *panel, ps_t time);

/* Columns over which a signal is steady, but for the changes in the first of them. */
struct run {
    unsigned column;
    unsigned end;
    const struct change *before; /* the value on entering; the changes follow it in memory */
    const struct change *value;  /* the value after those changes; `before` if there were none */
    bool divided;                /* a change, or a new T-state or cycle of the same name */
};

/* for (struct run run = {0}; layout_next_run(layout, panel, signal, &run);) */
bool layout_next_run(const struct layout *layout, const struct panel *panel, size_t signal,
                     struct run *run);

static inline size_t run_change_count(const struct run *run)
{
    return (size_t)(run->value - run->before);
}

/* Whether a change in the first column goes to `level`: in any bit for X and Z, else in bit 0. */
bool run_visits(const struct run *run, enum level level);

/* Round times to mark on the axis, far enough apart for their labels. */
struct ticks {
    ps_t first;
    ps_t step;
    unsigned decimals;
};

struct ticks layout_ticks(const struct layout *layout, const struct panel *panel,
                          unsigned character_columns);
/* Counted from the origin, in the layout's unit. */
struct short_text layout_time_text(const struct layout *layout, ps_t time, unsigned decimals);

struct real_range {
    double low;
    double high;
};

/* Of the finite values in all panels, and in a run's first column. Empty if low > high. */
struct real_range layout_real_range(const struct layout *layout, size_t signal);
struct real_range run_real_range(const struct run *run);
/* From 0 at `range.low` to 1 at `range.high`. */
double real_range_fraction(struct real_range range, double value);

enum word_state {
    WORD_DRIVEN,   /* no bit is X, and not all are Z */
    WORD_FLOATING, /* every bit is Z */
    WORD_UNKNOWN,  /* some bit is X */
};

enum word_state word_state(struct levels word, unsigned width);
/*
 * Hexadecimal, as in Verilog: a digit is z or x if all its bits are, Z or X if some are. As that
 * hides the known bits among them, such a word is given in binary if it fits in `room` characters.
 */
struct short_text word_text(struct levels word, unsigned width, unsigned room);

#endif
