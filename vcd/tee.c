#include "vcd/tee.h"

#include <assert.h>

static void tee_declare(void *context, const struct signal_desc *signals, size_t count)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].declare(tee->sinks[i].context, signals, count);
}

static void tee_bits(void *context, ps_t time, size_t signal, struct levels value)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].bits(tee->sinks[i].context, time, signal, value);
}

static void tee_real(void *context, ps_t time, size_t signal, double value)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].real(tee->sinks[i].context, time, signal, value);
}

static void tee_text(void *context, ps_t time, size_t signal, const char *value)
{
    const struct probe_tee *tee = context;
    for (size_t i = 0; i < tee->count; i++)
        tee->sinks[i].text(tee->sinks[i].context, time, signal, value);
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
    return (struct probe_sink){tee, tee_declare, tee_bits, tee_real, tee_text};
}
