/*
 * Every combination of some choices, each of which is a list of edits that is applied or not.
 *
 * Rows count in binary with the first choice as the top bit, and apply their choices in order.
 */
#ifndef SIDEPORT_VERIFY_FAULTS_SWEEP_H
#define SIDEPORT_VERIFY_FAULTS_SWEEP_H

#include "verify/faults/campaign.h"

#define SWEEP_MAX_CHOICES 20

struct sweep_choice {
    const char *text; /* "cut U1.1; jumper U1.1,VCC" */
    struct variant edits;
};

/*
 * Its campaign has a variant for each row, with the ports. A row has a remark only if its telephone
 * line is not isolated: the text of that finding.
 */
struct sweep {
    struct campaign campaign;
    struct sweep_choice choices[SWEEP_MAX_CHOICES];
    size_t choice_count;
    struct arena arena;
};

/* It has no choice yet, and must not move afterwards. */
void sweep_begin(struct sweep *sweep, const struct rig *rig);
/*
 * Takes edits with semicolons between them. Fails if they fit the board neither alone nor after all
 * earlier choices, since that is a slip and not a combination worth a row.
 */
bool sweep_add_choice(struct sweep *sweep, const char *text, struct diag *diag);
void sweep_finish(struct sweep *sweep);

/* The bit of a row's number that says whether it applies this choice. */
static inline size_t sweep_bit(const struct sweep *sweep, size_t choice)
{
    return (size_t)1 << (sweep->choice_count - 1 - choice);
}

/* The rows whose telephone line is not isolated. */
size_t sweep_count_live_lines(const struct campaign_results *results);

/* The bits of the choices that, in some row, change what the card does. */
size_t sweep_telling_bits(const struct campaign_results *results);

/* The rows that equal `row` in all but the `free` bits. They behave alike. */
struct sweep_pattern {
    size_t row, free;
};

/*
 * Patterns that between them hold every row, by behaviour in order. They may overlap. Gives at most
 * `limit`, and the number of rows that are then left out.
 */
size_t sweep_fold(const struct campaign_results *results, struct sweep_pattern *patterns,
                  size_t limit, size_t *rows_left_out);

#endif
