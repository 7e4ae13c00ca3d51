#include "api/run/run.h"

const struct option_group waveform_options = {
    "Waveforms",
    OPTIONS({.name = "probe",
             .value = "PIN",
             .repeats = true,
             .help = "follow a pin or net: U4.9, U4.2Q, /IORQ"},
            {.name = "vcd",
             .value = "FILE",
             .help = "write a .vcd, .vcd.gz or .fst, and a .gtkw beside it for GTKWave"},
            {.name = "scalar", .help = "make the VCD for sigrok: single bits, in steps of 1 ns"},
            {.name = "view", .help = "open the waveform in GTKWave"}),
};

static char *path_for_viewer(struct waveform *waveform, struct call *call)
{
    waveform->view_folder = temp_folder_create(call->surroundings, &call->diag);
    return waveform->view_folder ? path_join(waveform->view_folder, "sideport.vcd") : NULL;
}

/* Neither a file for sigrok nor a device or a pipe has any use for a save file. */
static bool wants_save_file(const struct waveform *waveform, const struct call *call)
{
    const char *path = waveform->vcd_path;
    if (option_given(call, "view"))
        return true;
    return !option_given(call, "scalar") &&
           (path_has_extension(path, ".vcd") || path_has_extension(path, ".gz") ||
            path_has_extension(path, ".fst"));
}

static bool open_writer(struct waveform *waveform, struct call *call)
{
    const char *path = option_value(call, "vcd");
    if (!path || path_has_extension(path, ".fst"))
        call_expect_cancel(call);
    waveform->vcd_path = path ? must_strdup(path) : path_for_viewer(waveform, call);
    if (!waveform->vcd_path)
        return false;
    if (wants_save_file(waveform, call))
        waveform->save_path = gtkwave_save_path(waveform->vcd_path);
    if (!claim_report(call, waveform->vcd_path) || !claim_output(call, waveform->save_path))
        return false;

    struct vcd_options options = {.scalar = option_given(call, "scalar"),
                                  .surroundings = call->surroundings};
    waveform->writer = vcd_writer_create(waveform->vcd_path, &options, &call->diag);
    return waveform->writer != NULL;
}

bool waveform_open(struct waveform *waveform, struct call *call, struct computer *computer,
                   const struct trace_config *config, bool for_terminal)
{
    *waveform = (struct waveform){.computer = computer, .traced = computer, .size.call = call};
    if (!drawings_open(&waveform->drawings, call))
        return false;

    if (option_given(call, "vcd") || option_given(call, "view")) {
        if (!open_writer(waveform, call))
            return false;
        probe_tee_add(&waveform->tee, vcd_writer_sink(waveform->writer));
    } else if (option_given(call, "scalar")) {
        return diag_fail(&call->diag, "--scalar is a form of VCD; add --vcd FILE");
    }
    if (drawings_wanted(call) || for_terminal) {
        waveform->recording = recording_create(0);
        probe_tee_add(&waveform->tee, recording_sink(waveform->recording));
    }
    if (waveform->tee.count > 0) {
        waveform->sink = probe_tee_sink(&waveform->tee);
        if (option_given(call, "when")) {
            waveform->clip.next = waveform->sink;
            waveform->sink = probe_clip_sink(&waveform->clip);
        }
        waveform->trace = trace_create(computer, config, &waveform->sink);
    }
    return true;
}

bool waveform_wanted(const struct call *call)
{
    return option_given(call, "vcd") || option_given(call, "view") || drawings_wanted(call);
}

static struct growth_point progress_of(const struct waveform *waveform)
{
    return (struct growth_point){ps_max(computer_time(waveform->traced), waveform->clip.from),
                                 (double)vcd_writer_bytes(waveform->writer)};
}

void waveform_start(struct waveform *waveform)
{
    if (waveform->writer)
        waveform->size.growth.first = progress_of(waveform);
    waveform->tracing = waveform->trace != NULL;
    if (waveform->tracing)
        trace_start(waveform->trace);
}

void waveform_end_diagram(struct waveform *waveform)
{
    bool is_needed =
        waveform->drawings.need_all && recording_full_at(waveform->recording) == PS_NEVER;
    if (waveform->tracing && !waveform->writer && !is_needed) {
        trace_stop(waveform->trace);
        waveform->tracing = false;
    }
}

void waveform_gap(struct waveform *waveform, ps_t time)
{
    if (waveform->writer)
        vcd_writer_gap(waveform->writer, time);
    if (waveform->recording)
        recording_pause(waveform->recording, time);
}

bool waveform_stopped(struct waveform *waveform)
{
    if (waveform->drawings.need_all)
        waveform_end_diagram(waveform);
    if (!waveform->writer)
        return false;
    if (waveform->tracing)
        size_watch_update(&waveform->size, progress_of(waveform),
                          option_given(waveform->size.call, "when") ? waveform->clip.to : PS_NEVER);
    return waveform->size.refused || vcd_writer_stopped(waveform->writer);
}

static void note_file(const struct waveform *waveform, struct call *call, const char *path)
{
    if (waveform->view_folder)
        report_file_quietly(call->report, path);
    else
        report_file(call->report, path);
}

static bool write_vcd(const struct waveform *waveform, struct call *call,
                      const struct diagram_options *view)
{
    if (!vcd_writer_finish(waveform->writer, computer_time(waveform->computer), &call->diag))
        return false;
    note_file(waveform, call, waveform->vcd_path);
    if (!waveform->save_path)
        return true;

    struct gtkwave_view window = {.from = view->from, .to = view->to, .marker = view->origin};
    if (!gtkwave_write_save(waveform->writer, window, &call->diag))
        return false;
    note_file(waveform, call, waveform->save_path);
    return true;
}

/* The first within the view, other than those that are there from the start. */
static ps_t find_error(const struct finding_log *log, const struct diagram_options *view)
{
    ps_t first = PS_NEVER;
    for (size_t i = 0; i < log->count; i++) {
        const struct finding *finding = &log->items[i];
        if (finding_severity(finding->site.kind) == SEVERITY_ERROR && finding->time > view->from &&
            finding->time <= view->to)
            first = ps_min(first, finding->time);
    }
    return first;
}

static bool write_drawings(struct waveform *waveform, struct call *call,
                           const struct diagram_options *view, ps_t zero)
{
    const struct sim *sim = computer_sim(waveform->computer);
    struct take take = {
        .recording = waveform->recording,
        .bus = sim_netlist(sim)->bus,
        .to = ps_max(computer_time(waveform->computer), sim_now(sim)),
        .zero = zero,
        .view = *view,
        .fault = find_error(sim_findings(sim), view),
        .netlist = sim_netlist(sim),
        .subjects = trace_subjects(waveform->trace),
    };
    return drawings_write(&waveform->drawings, call, &take);
}

static bool open_viewer(struct waveform *waveform, struct call *call)
{
    if (!gtkwave_open(waveform->vcd_path, waveform->view_folder, call->surroundings, &call->diag))
        return false;
    if (!waveform->view_folder)
        return true;
    report_viewer(call->report, waveform->vcd_path);
    temp_folder_release(waveform->view_folder);
    waveform->view_folder = NULL;
    return true;
}

bool waveform_write(struct waveform *waveform, struct call *call,
                    const struct diagram_options *view, ps_t zero)
{
    report_no_files_yet(call->report);
    if (waveform->size.refused)
        return false;
    bool written = !waveform->writer || write_vcd(waveform, call, view);
    written &= !drawings_wanted(call) || write_drawings(waveform, call, view, zero);
    return written && (!option_given(call, "view") || open_viewer(waveform, call));
}

void waveform_close(struct waveform *waveform)
{
    if (waveform->trace)
        trace_destroy(waveform->trace);
    probe_clip_finish(&waveform->clip);
    vcd_writer_destroy(waveform->writer);
    recording_destroy(waveform->recording);
    drawings_close(&waveform->drawings);
    temp_folder_destroy(waveform->view_folder);
    free(waveform->vcd_path);
    free(waveform->save_path);
}
