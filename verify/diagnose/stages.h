/* The stages of diagnosis_create that have files of their own. False means interrupted. */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_STAGES_H
#define SIDEPORT_VERIFY_DIAGNOSE_STAGES_H

#include "verify/diagnose/diagnose.h"

/* After the singles. With more than `limit` it chooses none. */
bool choose_pairs(struct diagnosis *diagnosis, size_t limit);
/* Needs the candidates in order, and in their groups. */
bool choose_next(struct diagnosis *diagnosis);

#endif
