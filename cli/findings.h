/* Findings, shown alike by every command. */
#ifndef SIDEPORT_CLI_FINDINGS_H
#define SIDEPORT_CLI_FINDINGS_H

#include "cli/command.h"
#include "sim/finding.h"

struct findings_view {
    const struct netlist *netlist;
    const struct finding_log *log;
    ps_t origin; /* the time that is shown as zero */
    bool hosted; /* the tags are a computer's, so they give a PC and an instruction */
};

/* [{kind, severity, pins, net, count, ns, pc, instruction, message, ...}] */
cJSON *findings_to_json(const struct findings_view *view);
/* Errors first. Says so if there are none. */
void findings_print(const struct call *call, const struct findings_view *view);

/* Does both, under the key "findings". STATUS_CARD_FAILED if any is an error. */
enum status report_findings(struct call *call, const struct findings_view *view);

#endif
