/*
 * The variables of a VCD file: their safe names, their codes, and the header that declares them.
 *
 * Normally a signal is one variable, and aliases share a code. sigrok ignores scopes and feeds only
 * the first variable with a code, so in a scalar file each bit of each signal has a name and a code
 * that no other has.
 */
#ifndef SIDEPORT_VCD_WRITE_VARIABLES_H
#define SIDEPORT_VCD_WRITE_VARIABLES_H

#include "base/core/core.h"

/* Small enough to be copied whole. It ends in a newline, not a NUL. */
struct vcd_code {
    char text[8];
};

struct vcd_variable {
    const char *name;
    enum signal_kind kind;
    unsigned width;
    bool featured;
    size_t source; /* the signal whose reports it shows */
    unsigned bit;  /* in a scalar file: which bit of that signal */
    struct vcd_code code;
};

struct vcd_scope {
    const char *name;
    struct vcd_variable *variables;
    size_t count;
};

struct vcd_variables {
    struct vcd_scope *scopes; /* in order of first mention */
    size_t scope_count;
    unsigned code_length; /* of every code, with its newline */
};

struct vcd_variables vcd_variables_make(struct arena *arena, const struct signal_desc *signals,
                                        size_t count, bool scalar);

/* Appends everything up to and including $enddefinitions. */
void vcd_variables_header(const struct vcd_variables *variables, bool scalar, struct strbuf *out);

#endif
