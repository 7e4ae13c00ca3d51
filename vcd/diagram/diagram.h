/*
 * Timing diagrams of a recording's featured signals, as terminal text or as SVG.
 *
 * Instruction, cycle and T-state rows come first, then the other signals in the order declared.
 * A span with too many T-states for one panel wraps into several, at cycle boundaries.
 */
#ifndef SIDEPORT_VCD_DIAGRAM_DIAGRAM_H
#define SIDEPORT_VCD_DIAGRAM_DIAGRAM_H

#include "base/core/strbuf.h"
#include "vcd/diagram/recording.h"

#define DIAGRAM_DEFAULT_COLUMNS 100

struct diagram_options {
    ps_t from;
    ps_t to;
    ps_t origin;       /* the time that is shown as zero */
    const char *title; /* may be NULL */
    unsigned columns;  /* terminal only; 40 to 1000; 0 means the default */
    bool colour;       /* terminal only: use ANSI colours */
};

/* Appends lines of UTF-8, none wider than `columns`. */
void diagram_text(struct strbuf *out, const struct recording *recording,
                  const struct diagram_options *options);

/* Appends one <svg> element, fit to be a file of its own or a part of an HTML page. */
void diagram_svg(struct strbuf *out, const struct recording *recording,
                 const struct diagram_options *options);

#endif
