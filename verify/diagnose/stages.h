/* The stages of diagnosis_create that have files of their own. False means interrupted. */
#ifndef SIDEPORT_VERIFY_DIAGNOSE_STAGES_H
#define SIDEPORT_VERIFY_DIAGNOSE_STAGES_H

#include "verify/diagnose/diagnose.h"

/* After the singles. With more than `limit` it chooses none. */
bool choose_pairs(struct diagnosis *diagnosis, size_t limit);
uint64_t hash_circuit(const struct netlist *netlist);
/* Both need the candidates in order. */
void group_candidates(struct diagnosis *diagnosis);
bool choose_next(struct diagnosis *diagnosis);

#endif
