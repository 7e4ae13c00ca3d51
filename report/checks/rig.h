/* What the reports of this folder share. */
#ifndef SIDEPORT_REPORT_CHECKS_RIG_H
#define SIDEPORT_REPORT_CHECKS_RIG_H

#include "report/checks/checks.h"

/*
 * Each prints a paragraph, and keeps it as {text, tone} for a front end to show: one more of the
 * object's "advice", or the report's "verdict".
 */
void advise(struct report *report, cJSON *object, enum style style, const char *format, ...)
    PRINTF_LIKE(4, 5);
void conclude(struct report *report, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);
/* Fills such an object, and prints nothing. */
void add_saying(cJSON *saying, enum style style, const char *text);
/* Appends {ref, looks, doubt} to the object's "parts". */
void append_part(cJSON *object, const struct component *component);

/* The heading of a report on several revisions names none. */
void report_revisions(struct report *report, struct heading heading, size_t revision_count);
/* Adds "plan", and says so if the board has none. */
void report_plan(struct report *report, const struct rig *rig);
void report_rig_assumptions(struct report *report, const struct rig *rig);

/* The heading, the plan, and what the checks say of the card that a campaign varies. */
void report_baseline(struct report *report, struct heading heading,
                     const struct campaign *campaign);

/* Both take one status for each column. The first adds "checks" or the like, as {name: status}. */
void add_statuses(cJSON *object, const char *key, const struct rig *rig,
                  const enum check_status *statuses);
/* "passes every check", or such as "fails decode, dial (not run: boot)". */
const char *spell_statuses(struct report *report, const struct rig *rig,
                           const enum check_status *statuses);

/* Why the call of this failure went wrong, to free; NULL if it has no such cause. */
char *spell_why(const struct check_result *result, size_t failure);

void print_digest_warnings(struct report *report, const struct digest *digest);
/* The fix must have an edit. Its `entry` has "steps" already, which gain their words. */
void report_fix_steps(struct report *report, cJSON *entry, const struct netlist *netlist,
                      const struct fix *fix);

/* As in a cell of the table: "pass?", "fail*". */
const char *outcome_mark(enum outcome outcome);

#endif
