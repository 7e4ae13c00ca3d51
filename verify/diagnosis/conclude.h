/* The parts of diagnosis_conclude. Both need the candidates in order; false means interrupted. */
#ifndef SIDEPORT_VERIFY_DIAGNOSIS_CONCLUDE_H
#define SIDEPORT_VERIFY_DIAGNOSIS_CONCLUDE_H

#include "verify/diagnosis.h"

bool group_candidates(struct diagnosis *diagnosis);
bool choose_next(struct diagnosis *diagnosis);

#endif
