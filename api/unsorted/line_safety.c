#include "api/unsorted/line_safety.h"

#include "report/core/findings.h"
#include "report/core/print.h"
#include "sim/analog/safety.h"

static bool is_listed(const cJSON *list, const cJSON *finding)
{
    const cJSON *entry = NULL;
    cJSON_ArrayForEach (entry, list) {
        if (cJSON_Compare(cJSON_GetObjectItem(entry, "message"),
                          cJSON_GetObjectItem(finding, "message"), true))
            return true;
    }
    return false;
}

static void add_findings(struct call *call, const struct findings_view *view)
{
    cJSON *list = cJSON_GetObjectItem(call->report->json, "findings");
    if (!list)
        list = cJSON_AddArrayToObject(call->report->json, "findings");
    cJSON *found = findings_to_json(view);
    for (cJSON *finding; (finding = cJSON_DetachItemFromArray(found, 0));) {
        if (is_listed(list, finding))
            cJSON_Delete(finding);
        else
            cJSON_AddItemToArray(list, finding);
    }
    cJSON_Delete(found);
}

enum sideport_status report_line_safety(struct call *call, const struct netlist *netlist)
{
    struct finding_log log = {0};
    safety_judge_line(netlist, &log);
    if (log.count) {
        add_findings(call, &(struct findings_view){.netlist = netlist, .log = &log});
        print(call->report, "\n");
    }
    for (size_t i = 0; i < log.count; i++) {
        enum finding_kind kind = log.items[i].site.kind;
        print_verdict(call->report, finding_severity(kind), "%s: %s.", finding_kind_name(kind),
                      log.items[i].detail);
    }
    bool failed = finding_log_has_error(&log);
    finding_log_finish(&log);
    return failed ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}
