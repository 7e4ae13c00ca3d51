/*
 * What the HTML document shows of each revision beside its verdicts. The port survey, the margins
 * and the call are those that the checks kept, so only the diagrams are simulated here. Where no
 * chosen check made the survey or the margins, they are made once.
 */
#ifndef SIDEPORT_VERIFY_FIGURES_FIGURES_H
#define SIDEPORT_VERIFY_FIGURES_FIGURES_H

#include "vcd/diagram/diagram.h"
#include "verify/plan/plan.h"

#define FIGURE_CYCLES 2 /* a write, and then a read */

struct excerpt {
    struct recording *recording; /* NULL if there is nothing to show */
    struct diagram_options view;
};

/* Of one revision. What it has none of is NULL. */
struct figures {
    const struct host_desc *host;
    const struct port_survey *survey;
    const struct timing_margins *margins;
    const struct check_call *call;
    struct excerpt cycles[FIGURE_CYCLES], first_digit;
    struct check_result own; /* what no check had made */
};

/* One for each row of the matrix, which must outlive them. NULL if it is interrupted. */
struct figures *figures_create(const struct matrix *matrix, struct diag *diag);
void figures_destroy(struct figures *figures, const struct matrix *matrix);

#endif
