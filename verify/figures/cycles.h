/* Records a write and a read that the card answers, for timing diagrams. */
#ifndef SIDEPORT_VERIFY_FIGURES_CYCLES_H
#define SIDEPORT_VERIFY_FIGURES_CYCLES_H

#include "verify/figures/figures.h"

/* Fills `cycles`, by the survey, which must be there. */
void record_cycles(struct figures *figures, const struct computer_config *config);

#endif
