/*
 * Boolean expressions over the signals of one part, kept as postfix code.
 *
 * Evaluation is three-valued, operator by operator, as in Verilog: 0 AND X is 0, and `s ? a : b`
 * with s unknown is known where a and b agree.
 */
#ifndef SIDEPORT_NETLIST_PART_EXPR_H
#define SIDEPORT_NETLIST_PART_EXPR_H

#include "base/core/level.h"

#include <stddef.h>

/* A part's signals are its logic pins, nodes, stored bits and memory outputs. */
#define MAX_SIGNALS 64

/* No expression needs a deeper stack. */
#define MAX_EXPR_STACK 64

/* A code below MAX_SIGNALS pushes that signal. */
enum expr_code {
    EXPR_0 = MAX_SIGNALS,
    EXPR_1,
    EXPR_NOT,
    EXPR_AND,
    EXPR_OR,
    EXPR_XOR,
    EXPR_SELECT, /* pushed as: condition, value if 1, value if 0 */
};

struct expr {
    const uint8_t *code;
    size_t length;    /* 0: the expression is absent */
    uint64_t support; /* the signals that it names */
    /* Most are an AND of signals and their inverses, and need no stack. */
    bool is_product;
    uint64_t plain, inverted;
};

/* `code` must outlive it. */
struct expr expr_from_code(const uint8_t *code, size_t length);
enum level expr_run_code(const struct expr *expr, struct levels signals);

/* Gives 0, 1 or X. The expression must be present, and `signals` hold no Z. */
static inline enum level expr_eval(const struct expr *expr, struct levels signals)
{
    if (!expr->is_product)
        return expr_run_code(expr, signals);
    if ((levels_low(signals) & expr->plain) | (levels_high(signals) & expr->inverted))
        return LEVEL_0;
    return signals.unknown & expr->support ? LEVEL_X : LEVEL_1;
}

#endif
