/* The "Assumed" paragraph that ends a report, and the result's "assumptions". */
#ifndef SIDEPORT_CLI_ASSUMPTIONS_H
#define SIDEPORT_CLI_ASSUMPTIONS_H

#include "cli/command.h"
#include "verify/common/assumptions.h"

/* Adds `all` to the result, and prints `brief`, which may be the same. */
void report_sentences(struct call *call, const struct sentences *all,
                      const struct sentences *brief);
/* The same for a simulation on a host. What is printed goes by `topics`, of `enum topic`. */
void report_assumptions(struct call *call, const struct computer_config *config, unsigned topics);

#endif
