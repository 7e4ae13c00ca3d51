#include "api/run/run.h"

#define DEFAULT_WINDOW (5 * PS_PER_US)
#define SLICE (10 * PS_PER_MS)

enum {
    DEFAULT_TRIGGERS = 200,
    MOST_TRIGGERS = 100000,
    /* Tracing starts between instructions, so this far ahead; the clip drops the excess. */
    LEAD_CLOCKS = 1024,
    /* Tracing also stops between instructions, so windows this close are joined. */
    JOIN_CLOCKS = 64,
};

static bool parse_window(struct windows *windows, const char *text, struct call *call)
{
    char *after = arena_strdup(&call->arena, text);
    struct diag *diag = &call->diag;
    const char *before = text_cut(&after, ",");
    return parse_duration(before, &windows->before, diag) &&
           parse_duration(after ? after : before, &windows->after, diag) &&
           (windows->before > 0 || windows->after > 0 ||
            diag_fail(diag, "a window of no length would show nothing"));
}

bool windows_from_options(struct windows *windows, struct call *call, const struct labels *labels)
{
    const char *window = option_value(call, "window");
    windows->wanted = option_given(call, "when");
    if (!windows->wanted && (window || option_given(call, "max-triggers")))
        return diag_fail(&call->diag, "--%s is for triggers; add one, such as --when io=1E",
                         window ? "window" : "max-triggers");
    windows->before = windows->after = DEFAULT_WINDOW;
    if (window && !parse_window(windows, window, call))
        return diag_prefix(&call->diag, "--window");
    int64_t most = DEFAULT_TRIGGERS;
    if (!option_integer(call, "max-triggers", 1, MOST_TRIGGERS, &most))
        return false;
    windows->triggers.most = (size_t)most;
    for (const char **text = option_list(call, "when"); *text; text++) {
        if (!triggers_add(&windows->triggers, *text, call->card.netlist, labels, &call->diag))
            return diag_prefix(&call->diag, "--when");
    }
    return true;
}

/* In slices, so that a window that is too large is seen in time. */
static void trace_to(struct session *session, ps_t until)
{
    struct computer *follower = session->follower;
    bool going = true;
    while (going && !waveform_stopped(&session->waveform)) {
        ps_t next = ps_min(until, computer_time(follower) + SLICE);
        going = computer_run(follower, next) == STOP_TIME && next < until &&
                !computer_stalled(follower);
    }
}

static void begin_window(struct windows *windows, struct session *session, ps_t from, ps_t to)
{
    struct waveform *waveform = &session->waveform;
    if (windows->count++ == 0 && from > 0)
        waveform_gap(waveform, 0);
    probe_clip_set(&waveform->clip, from, to);
    computer_run(session->follower, from - LEAD_CLOCKS * session->card->host->clock_period);
    waveform_start(waveform);
    windows->open = true;
}

static void end_window(struct windows *windows, struct session *session)
{
    struct waveform *waveform = &session->waveform;
    ps_t end = computer_time(session->computer);
    trace_to(session, ps_min(waveform->clip.to, end));
    trace_stop(waveform->trace);
    waveform->tracing = false;
    probe_clip_flush(&waveform->clip);
    if (waveform->clip.to < end)
        waveform_gap(waveform, waveform->clip.to);
    windows->open = false;
}

void windows_follow(struct windows *windows, struct session *session, bool last)
{
    if (!session->follower)
        return;
    struct probe_clip *clip = &session->waveform.clip;
    const struct triggers *triggers = &windows->triggers;
    ps_t lead = LEAD_CLOCKS * session->card->host->clock_period;
    /* No trigger that is still to be reported can lie before this. */
    ps_t settled = last ? PS_NEVER : computer_observed_until(session->computer) - lead;
    for (; windows->served < triggers->count; windows->served++) {
        ps_t time = triggers->times[windows->served];
        if (time > settled)
            return;
        ps_t from = ps_max(time - windows->before, 0);
        ps_t to = time + ps_min(windows->after, PS_NEVER - time);
        if (windows->open && from > clip->to + session->card->host->clock_period * JOIN_CLOCKS)
            end_window(windows, session);
        if (!windows->open)
            begin_window(windows, session, from, to);
        clip->to = to;
    }
    if (windows->open && (last || settled - windows->before - lead > clip->to))
        end_window(windows, session);
    else if (windows->open) /* in step, so that a long window leaves little to do after Ctrl-C */
        trace_to(session, ps_min(clip->to, settled));
}

struct diagram_options windows_view(const struct windows *windows, const struct session *session)
{
    ps_t first = windows->triggers.count ? windows->triggers.times[0] : 0;
    ps_t reach = session->extent == TRACE_PROBES
                     ? PS_NEVER
                     : DIAGRAM_MAX_CLOCKS / 2 * session->card->host->clock_period;
    return (struct diagram_options){
        .from = ps_max(first - ps_min(windows->before, reach), 0),
        .to = ps_min(first + ps_min(windows->after, reach), computer_time(session->computer)),
        .origin = first,
    };
}
