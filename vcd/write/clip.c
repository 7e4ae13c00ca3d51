#include "vcd/write/write.h"

#include <stdio.h>

struct clip_value {
    bool reported;
    bool copies_text;
    struct probe_report report;
    char text[64];
};

void probe_clip_flush(struct probe_clip *clip)
{
    for (size_t signal = 0; !clip->open && signal < clip->count; signal++) {
        struct clip_value *value = &clip->values[signal];
        value->report.time = clip->from;
        if (value->reported)
            clip->next.report(clip->next.context, &value->report, 1);
    }
    clip->open = true;
}

static void keep(struct probe_clip *clip, const struct probe_report *report)
{
    struct clip_value *value = &clip->values[report->signal];
    value->reported = true;
    value->report = *report;
    if (value->copies_text) {
        snprintf(value->text, sizeof value->text, "%s", report->text);
        value->report.text = value->text;
    }
}

static void declare(void *context, const struct signal_desc *signals, size_t count)
{
    struct probe_clip *clip = context;
    clip->values = must_alloc(count, sizeof *clip->values);
    clip->count = count;
    for (size_t i = 0; i < count; i++)
        clip->values[i].copies_text = signals[i].kind == SIGNAL_TEXT && !signals[i].literal;
    clip->next.declare(clip->next.context, signals, count);
}

static void report(void *context, const struct probe_report *reports, size_t count)
{
    struct probe_clip *clip = context;
    for (size_t i = 0; i < count; i++) {
        if (reports[i].time >= clip->from)
            probe_clip_flush(clip);
        if (!clip->open)
            keep(clip, &reports[i]);
        else if (reports[i].time < clip->to)
            clip->next.report(clip->next.context, &reports[i], 1);
    }
}

struct probe_sink probe_clip_sink(struct probe_clip *clip)
{
    return (struct probe_sink){clip, declare, report};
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
