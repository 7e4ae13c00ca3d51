/*
 * Whether a netlist is plausible, judged from its wiring and the data sheets without simulating.
 * A result owns its text, and its pins are those of the netlist. docs/lint.md lists the kinds.
 */
#ifndef SIDEPORT_VERIFY_LINT_LINT_H
#define SIDEPORT_VERIFY_LINT_LINT_H

#include "sim/sim.h"

struct lint_finding {
    const char *kind; /* "floating_input", "contention", "fan_out"... */
    enum severity severity;
    struct finding_site site;        /* its net and pins; `site.kind` is not used */
    const char *message;             /* sentences, without the last full stop */
    const struct pin_ref *more_pins; /* those that the site has no room for */
    size_t more_pin_count;
};

struct lint_result {
    struct lint_finding *findings; /* errors first */
    size_t count;
    const char **not_judged; /* each completes "Not judged: ..."; there is always one */
    size_t not_judged_count;
    bool too_large; /* some logic was past the limit; a note says so */
    struct arena arena;
};

struct host_desc;

/* `host` says what drives and loads the bus lines; it may be NULL. */
struct lint_result *lint_netlist(const struct netlist *netlist, const struct host_desc *host);
void lint_result_destroy(struct lint_result *result); /* accepts NULL */

/* Whether any finding is an error. */
bool lint_failed(const struct lint_result *result);

#endif
