#include "vcd/clip.h"

#include "base/memory.h"

#include <stdio.h>

struct clip_value {
    bool reported;
    enum signal_kind kind;
    struct levels bits;
    double real;
    char text[64];
};

static void pass_on(const struct probe_clip *clip, ps_t time, size_t signal)
{
    const struct clip_value *value = &clip->values[signal];
    if (value->kind == SIGNAL_BITS)
        clip->next.bits(clip->next.context, time, signal, value->bits);
    else if (value->kind == SIGNAL_REAL)
        clip->next.real(clip->next.context, time, signal, value->real);
    else
        clip->next.text(clip->next.context, time, signal, value->text);
}

void probe_clip_flush(struct probe_clip *clip)
{
    for (size_t signal = 0; !clip->open && signal < clip->count; signal++) {
        if (clip->values[signal].reported)
            pass_on(clip, clip->from, signal);
    }
    clip->open = true;
}

/* Where a report is to be kept, once what stood before it has been passed on. */
static struct clip_value *place_for(struct probe_clip *clip, ps_t time, size_t signal)
{
    if (time >= clip->from)
        probe_clip_flush(clip);
    clip->values[signal].reported = true;
    return &clip->values[signal];
}

static void pass_on_if_within(const struct probe_clip *clip, ps_t time, size_t signal)
{
    if (clip->open && time < clip->to)
        pass_on(clip, time, signal);
}

static void declare(void *context, const struct signal_desc *signals, size_t count)
{
    struct probe_clip *clip = context;
    clip->values = must_alloc(count, sizeof *clip->values);
    clip->count = count;
    for (size_t i = 0; i < count; i++)
        clip->values[i].kind = signals[i].kind;
    clip->next.declare(clip->next.context, signals, count);
}

static void report_bits(void *context, ps_t time, size_t signal, struct levels value)
{
    place_for(context, time, signal)->bits = value;
    pass_on_if_within(context, time, signal);
}

static void report_real(void *context, ps_t time, size_t signal, double value)
{
    place_for(context, time, signal)->real = value;
    pass_on_if_within(context, time, signal);
}

static void report_text(void *context, ps_t time, size_t signal, const char *value)
{
    struct clip_value *kept = place_for(context, time, signal);
    snprintf(kept->text, sizeof kept->text, "%s", value);
    pass_on_if_within(context, time, signal);
}

struct probe_sink probe_clip_sink(struct probe_clip *clip)
{
    return (struct probe_sink){clip, declare, report_bits, report_real, report_text};
}

void probe_clip_set(struct probe_clip *clip, ps_t from, ps_t to)
{
    clip->from = from;
    clip->to = to;
    clip->open = false;
}

void probe_clip_finish(struct probe_clip *clip)
{
    free(clip->values);
    *clip = (struct probe_clip){0};
}
