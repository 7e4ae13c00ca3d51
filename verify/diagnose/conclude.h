/* The parts of diagnosis_conclude. Both need the candidates in order; false means interrupted. */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_CONCLUDE_H
#define SIDEPORT_VERIFY_DIAGNOSE_CONCLUDE_H

#include "verify/diagnose/diagnose.h"

bool group_candidates(struct diagnosis *diagnosis);
bool choose_next(struct diagnosis *diagnosis);

#endif
