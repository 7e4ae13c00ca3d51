#include "api/unsorted/line_safety.h"

#include "report/core/findings.h"
#include "sim/analog/safety.h"

enum sideport_status report_line_safety(struct call *call, const struct netlist *netlist)
{
    struct finding_log log = {0};
    safety_judge_line(netlist, &log);
    report_line_findings(call->report, netlist, &log);
    bool failed = finding_log_has_error(&log);
    finding_log_finish(&log);
    return failed ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}
