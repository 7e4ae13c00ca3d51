/*
 * Expressions as text, in C's spelling or a PAL assembler's. From the tightest binding:
 *
 *     [A1 A0] == 2    !=        a vector, high bit first, against a number or another vector
 *     !  ~  /
 *     &  *
 *     ^
 *     |  +
 *     :+:
 *     ?:
 *
 * A slash directly before a name is handed to `resolve` as part of the name.
 */
#ifndef SIDEPORT_NETLIST_PART_EXPR_PARSE_H
#define SIDEPORT_NETLIST_PART_EXPR_PARSE_H

#include "netlist/part/part.h"

/* The characters that end a name. */
#define EXPR_NAME_ENDS " \t!~&*^|+?:()[]=,;"

struct expr_operand {
    unsigned code; /* a signal, EXPR_0 or EXPR_1 */
    bool inverted;
};

struct expr_names {
    void *context;
    bool (*resolve)(void *context, const char *name, struct expr_operand *operand,
                    struct diag *diag);
};

/* The code goes into `arena`, with a NOT at its end if `invert`. Messages give no place. */
bool expr_parse(const char *text, bool invert, struct expr_names names, struct arena *arena,
                struct expr *expr, struct diag *diag);

#endif
