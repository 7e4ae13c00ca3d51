/*
 * Repetition in the lines of a part file.
 *
 *     A{0..2} /{RD,WR}                 gives   A0 A1 A2 /RD /WR
 *     for n=1..2: {n}Y = A{2*n-1}      gives   1Y = A1   and   2Y = A3
 *
 * Variables are lower case. Ranges run either way, over numbers or capital letters.
 */
#ifndef SIDEPORT_NETLIST_PART_TEMPLATE_H
#define SIDEPORT_NETLIST_PART_TEMPLATE_H

#include "base/core/core.h"

#define MAX_TEMPLATE_VARIABLES 16
#define MAX_TEMPLATE_NUMBER 1000000

struct template_value {
    long number;
    bool is_letter;
};

struct template_variable {
    const char *name; /* need not end in a NUL */
    size_t name_length;
    struct template_value value;
};

struct template_scope {
    struct template_variable variables[MAX_TEMPLATE_VARIABLES];
    size_t count;
};

/* Appends one line, ending in \n, for each turn of the loops. Messages give no place. */
bool template_expand(const char *line, const struct template_scope *scope, struct strbuf *out,
                     struct diag *diag);

#endif
