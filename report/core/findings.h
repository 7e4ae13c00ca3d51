/* Findings, shown alike by every command. */
#ifndef SIDEPORT_REPORT_CORE_FINDINGS_H
#define SIDEPORT_REPORT_CORE_FINDINGS_H

#include "report/core/report.h"
#include "verify/plan/check.h"

struct findings_view {
    const struct netlist *netlist;
    const struct finding_log *log;
    ps_t origin;      /* the time that is shown as zero */
    bool hosted;      /* the tags are a computer's, so they give a PC and an instruction */
    bool cycles_only; /* they are of cycles played without code, so they give only the cycle */
};

/* Appends an object to the list, with a finding's "kind", "severity", "pins" and "net". */
cJSON *append_finding_site(cJSON *list, const struct netlist *netlist,
                           const struct finding_site *site, const char *kind,
                           enum severity severity);
/* The other keys, for one that no simulation met. */
void finding_add_timeless(cJSON *entry, const char *message);
/* The severity, and then the text, wrapped beside it. */
void print_verdict(struct report *report, enum severity severity, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Adds [{kind, severity, pins, net, count, ns, pc, instruction, message, ...}], and returns it. */
cJSON *add_findings(cJSON *object, const char *key, const struct findings_view *view);
/* Appends one of a check's, with the same keys and "accepted". */
cJSON *append_check_finding(cJSON *list, const struct netlist *netlist,
                            const struct check_finding *finding);
/* Adds a log as "findings", and prints them, errors first. Returns whether any is one. */
bool report_findings(struct report *report, const struct findings_view *view);
/* The telephone line's isolation. Each is printed, and added to "findings" unless it is there. */
void report_line_findings(struct report *report, const struct netlist *netlist,
                          const struct finding_log *log);
/* Whether any of them is not one that was there from the start. */
bool findings_arose_in_cycles(const struct finding_log *log);

#endif
