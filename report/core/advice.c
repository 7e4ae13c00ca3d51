#include "report/core/advice.h"

#include <string.h>

void report_add_advice(struct diag *diag)
{
    static const char *const advice[] = {
        [DIAG_NO_PART_TYPE] = "\"sideport parts\" lists the known types, and docs/parts.md tells "
                              "how to add one",
        [DIAG_NO_BOARD] = "\"sideport boards\" lists the shipped boards",
    };
    if (diag->cause == DIAG_OTHER)
        return;
    bool asks = diag->message[strlen(diag->message) - 1] == '?';
    diag_fail(diag, "%s%s %s", diag->message, asks ? "" : ".", advice[diag->cause]);
}
