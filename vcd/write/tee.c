#include "vcd/write/write.h"

#include <assert.h>

static void tee_declare(void *context, const struct signal_desc *signals, size_t count)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].declare(tee->sinks[i].context, signals, count);
}

static void tee_report(void *context, const struct probe_report *reports, size_t count)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].report(tee->sinks[i].context, reports, count);
}

void probe_tee_add(struct probe_tee *tee, struct probe_sink sink)
{
    assert(tee->count < PROBE_TEE_MAX_SINKS);
    tee->sinks[tee->count++] = sink;
}

struct probe_sink probe_tee_sink(struct probe_tee *tee)
{
    if (tee->count == 1)
        return tee->sinks[0];
    return (struct probe_sink){tee, tee_declare, tee_report};
}
