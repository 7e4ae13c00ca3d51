/* The names that designers give to nets and pins: their spelling, and what they stand for. */
#ifndef SIDEPORT_NETLIST_IMPORT_LABELS_H
#define SIDEPORT_NETLIST_IMPORT_LABELS_H

#include "netlist/part/part.h"

/* KiCad's markup in our spelling: ~WR~ and ~{WR} are /WR, {slash} is /, and a lone ~ is nothing. */
char *label_plain(struct arena *arena, const char *text);
/* A net's name without the path of its sheet: "/cpu/~{WR}" gives "~{WR}". */
const char *label_without_sheet(const char *name);
/* Whether KiCad made up this net's name, as it does "Net-(U1-Pad3)". */
bool label_is_automatic(const char *name);

/* A symbol's or a footprint's name without its library: "Device:R" gives "R". */
const char *label_without_library(const char *name);
/* "28C256" names some part, and "Decoder" or "~" does not. */
bool label_is_part_number(const char *value);

/* A trimmed copy of at most `limit` bytes, cut between characters, on one line. */
char *label_cut(struct arena *arena, const char *text, size_t limit);
/* Likewise, with _ for whatever would split a reference or a pin in an edit or a list of pins. */
char *label_word(struct arena *arena, const char *text, size_t limit);

/* Upper case, without marks of being active low: /CS, CS#, CS_N, _CS and *CS all give CS. */
struct bare_label {
    char text[48];
    bool active_low;
};

struct bare_label label_bare(const char *plain);

/* The Z80 line meant by A7, BA7, ADDR7, IOREQ, nIORQ, Z80_RST...; or LINE_NONE. */
enum bus_line label_line(const char *plain);
/* The voltage stated by GND, AGND, 0V, +5V, +3V3, -12, +5VD...; VCC and VDD count as 5. */
bool label_volts(const char *plain, double *volts);

/* Whether `text` holds one of the |-separated `words`, in any letter case. */
bool label_mentions(const char *text, const char *words);
/* Whether `text` is one of them. */
bool label_among(const char *text, const char *words);

#endif
