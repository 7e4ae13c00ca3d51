#include "api/unsorted/capture_report.h"

#include "report/replay/replay.h"

void report_capture_worth(struct call *call, const struct replay *replay,
                          const struct netlist *netlist)
{
    struct replay_result result = replay_compare(replay, netlist);
    report_capture_limits(call->report, replay, netlist, &result);
    replay_result_finish(&result);
}
