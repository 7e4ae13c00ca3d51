#include "api/run/run.h"

const struct option_group drawing_options = {
    "Diagram",
    OPTIONS({.name = "svg", .value = "FILE", .help = "draw the timing diagram as SVG"},
            {.name = "span",
             .value = "TIME,TIME",
             .help = "the SVG starts and ends at these times of the report: -500ns,2us"},
            {.name = "lane",
             .value = "NAME",
             .repeats = true,
             .help = "the SVG shows only these signals, in this order: D, U4.9, \"K1 coil\""},
            {.name = "recording",
             .value = "FILE",
             .help = "write the signals as arrays of numbers, for a program to read"}),
};

static bool parse_span(struct drawings *drawings, const char *text, struct call *call)
{
    char *to = arena_strdup(&call->arena, text);
    const char *from = text_cut(&to, ",");
    if (!to)
        return diag_fail(&call->diag, "give two times with a comma between them, as in -500ns,2us");
    return parse_moment(from, &drawings->from, &call->diag) &&
           parse_moment(to, &drawings->to, &call->diag) &&
           (drawings->from < drawings->to ||
            diag_fail(&call->diag, "the first time must be before the second"));
}

bool drawings_open(struct drawings *drawings, struct call *call)
{
    const char *span = option_value(call, "span");
    if ((span || option_given(call, "lane")) && !option_given(call, "svg"))
        return diag_fail(&call->diag, "--%s chooses what the SVG shows; add --svg FILE",
                         span ? "span" : "lane");
    if (span && !parse_span(drawings, span, call))
        return diag_prefix(&call->diag, "--span");
    drawings->need_all = span || option_given(call, "lane") || option_given(call, "recording");
    return outputs_open(call, "svg", &drawings->svg) &&
           outputs_open(call, "recording", &drawings->file);
}

bool drawings_wanted(const struct call *call)
{
    return option_given(call, "svg") || option_given(call, "recording");
}

static bool choose_lanes(struct diagram_options *view, struct call *call,
                         const struct recording *recording)
{
    size_t *lanes = arena_alloc(&call->arena, option_times(call, "lane"), sizeof *lanes);
    for (const char **name = option_list(call, "lane"); *name; name++) {
        size_t signal = recording_find(recording, *name);
        if (signal == RECORDING_NO_SIGNAL)
            return diag_fail(&call->diag,
                             "--lane: no signal called \"%s\" was recorded. If it is a pin or a "
                             "net, add --probe with that name",
                             *name);
        lanes[view->lane_count++] = signal;
    }
    view->lanes = lanes;
    return true;
}

/* A diagram would show a signal as steady where it was not recorded. */
static bool choose_span(struct diagram_options *view, const struct drawings *drawings,
                        struct call *call, const struct take *take)
{
    view->from = ps_max(take->zero + drawings->from, take->from);
    view->to = ps_min(take->zero + drawings->to, take->to);
    size_t count = 0;
    const struct gap *gaps = recording_gaps(take->recording, &count);
    bool is_cut = false;
    for (size_t i = 0; i < count && view->from < view->to; i++) {
        if (gaps[i].to <= view->from || gaps[i].from >= view->to)
            continue;
        is_cut = true;
        if (gaps[i].from <= view->from)
            view->from = gaps[i].to;
        else
            view->to = gaps[i].from;
    }
    if (view->from >= view->to)
        return diag_fail(&call->diag, "--span: nothing was recorded between those times");
    if (is_cut)
        print_message(call->report, "warning: a part of the span was not recorded; the SVG shows "
                                    "only the first stretch that was");
    return true;
}

static bool write_svg(struct drawings *drawings, struct call *call, const struct take *take)
{
    struct diagram_options view = take->view;
    if (!choose_lanes(&view, call, take->recording) ||
        (option_given(call, "span") && !choose_span(&view, drawings, call, take)))
        return false;
    if (recording_full_at(take->recording) < view.to) {
        view.to = recording_full_at(take->recording);
        print_message(call->report, "warning: the probes change too often; the SVG ends early");
    }
    struct strbuf svg = {0};
    diagram_svg(&svg, take->recording, &view);
    fputs(strbuf_text(&svg), drawings->svg.stream);
    strbuf_finish(&svg);
    return outputs_commit(call, &drawings->svg);
}

static bool write_file(struct drawings *drawings, struct call *call, const struct take *take)
{
    ps_t full_at = recording_full_at(take->recording);
    if (full_at < take->to)
        print_message(
            call->report,
            "warning: a recording holds %zu million changes, so this one ends at %s. The run "
            "went on, and was judged to its end",
            RECORDING_DEFAULT_MAX_CHANGES / 1000000, format_duration(full_at - take->zero).text);
    write_recording_file(drawings->file.stream, take);
    return outputs_commit(call, &drawings->file);
}

bool drawings_write(struct drawings *drawings, struct call *call, const struct take *take)
{
    bool written = !drawings->svg.stream || write_svg(drawings, call, take);
    return (!drawings->file.stream || write_file(drawings, call, take)) && written;
}

void drawings_close(struct drawings *drawings)
{
    output_abandon(&drawings->svg);
    output_abandon(&drawings->file);
}
