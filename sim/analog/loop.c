#include "sim/analog/loop.h"

#include "base/core/memory.h"

bool loop_has_late_edge(const struct loop *loop, ps_t time)
{
    return loop->closed != (loop->edge_count % 2 == 1) && time - loop->last_change >= LOOP_DEBOUNCE;
}

void loop_set(struct loop *loop, ps_t time, bool closed)
{
    if (closed == loop->closed)
        return;
    if (loop_has_late_edge(loop, time))
        *ARRAY_PUSH(loop->edges, loop->edge_count) = loop->burst_start;
    if (!loop->has_moved || time - loop->last_change >= LOOP_DEBOUNCE)
        loop->burst_start = ps_max(time, 0);
    loop->has_moved = true;
    loop->closed = closed;
    loop->last_change = time;
}
