/* A few rows of terminal cells to draw on. Whatever falls outside them is dropped. */
#ifndef SIDEPORT_VCD_DIAGRAM_CANVAS_H
#define SIDEPORT_VCD_DIAGRAM_CANVAS_H

#include "base/core/core.h"

#include <stdint.h>

enum ink {
    INK_PLAIN,
    INK_FAINT,
    INK_BOLD,
    INK_TRACE,
    INK_BUS,
    INK_TIME,
    INK_UNKNOWN,
    INK_FLOATING,
};

struct cell {
    uint32_t character; /* 0 while nothing is drawn */
    enum ink ink;
};

struct canvas {
    struct cell *cells;
    unsigned rows;
    unsigned columns;
};

void canvas_init(struct canvas *canvas, unsigned rows, unsigned columns);
/* Appends the rows as lines, without trailing spaces, and frees the cells. */
void canvas_flush(struct canvas *canvas, struct strbuf *out, bool colour);

/* Draws the first character of `glyph` in the columns from `column` up to `end`. */
void canvas_fill(struct canvas *canvas, unsigned row, unsigned column, unsigned end,
                 const char *glyph, enum ink ink);
/* Writes anyone's text, made harmless, and cut short with an ellipsis if it would pass `end`. */
void canvas_write(struct canvas *canvas, unsigned row, unsigned column, unsigned end,
                  const char *text, enum ink ink);
/* Whether those cells exist and nothing is drawn in them. */
bool canvas_is_clear(const struct canvas *canvas, unsigned row, unsigned column, unsigned end);

/* The columns that canvas_write needs for a text. */
unsigned canvas_text_width(const char *text);

#endif
