/*
 * The waveform files that options ask for, fed from one trace.
 *
 *     waveform_open(&waveform, call, computer, &config, false);   before power-on
 *     waveform_start(&waveform);                                  after it
 *     waveform_write(&waveform, call, &view);                     after computer_finish
 *     waveform_close(&waveform);                                  before computer_destroy
 */
#ifndef SIDEPORT_API_RUN_WAVEFORM_H
#define SIDEPORT_API_RUN_WAVEFORM_H

#include "api/call/command.h"
#include "api/run/waveform_size.h"
#include "host/observe/trace.h"
#include "os/files/output.h"
#include "report/run/run.h"
#include "vcd/write/clip.h"
#include "vcd/write/tee.h"
#include "vcd/write/writer.h"

/* --probe, --vcd, --scalar, --svg and --view. */
extern const struct option_group waveform_options;

struct waveform {
    struct computer *computer; /* whose time ends the file */
    struct computer *traced;
    struct trace *trace;         /* NULL if nothing wants signals */
    struct vcd_writer *writer;   /* NULL without --vcd or --view */
    struct recording *recording; /* NULL without a diagram */
    char *vcd_path;
    char *save_path;   /* NULL without a save file for GTKWave */
    char *view_folder; /* under --view without --vcd, until the viewer takes it over */
    struct size_watch size;
    struct output svg;
    bool tracing;
    struct probe_tee tee;
    struct probe_clip clip; /* in use under --when */
    struct probe_sink sink;
};

/* `for_terminal` keeps a recording even without --svg. `waveform` must not move afterwards. */
bool waveform_open(struct waveform *waveform, struct call *call, struct computer *computer,
                   const struct trace_config *config, bool for_terminal);
/* Whether any option asks for signals. */
bool waveform_wanted(const struct call *call);
void waveform_start(struct waveform *waveform);
/* The diagram has all that it will show, so tracing goes on only if a file needs it. */
void waveform_end_diagram(struct waveform *waveform);
/*
 * To be asked between slices of a run, for it also watches the file's size. True if the file can
 * take no more or was refused, and waveform_write will say why.
 */
bool waveform_stopped(struct waveform *waveform);

/*
 * Completes the files, names them (in the result as "files") and starts the viewer. `view` is what
 * the SVG shows, and where GTKWave opens.
 */
bool waveform_write(struct waveform *waveform, struct call *call,
                    const struct diagram_options *view);
void waveform_close(struct waveform *waveform); /* accepts a zeroed or half-opened one */

#endif
