/*
 * Waveform files, written while a simulation runs, and the viewer that opens them.
 */
#ifndef SIDEPORT_VCD_WRITE_WRITE_H
#define SIDEPORT_VCD_WRITE_WRITE_H

#include "base/core/core.h"
#include "os/os.h"

#include <stdbool.h>

/* ---- clip.c
 * A sink that passes on only a span of time, and begins it with every signal's value then.
 * Starts as {.next = sink}.
 */

struct probe_clip {
    struct probe_sink next;
    ps_t from, to; /* `to` may be raised at any time */
    bool open;
    struct clip_value *values; /* the latest of each signal before the span */
    size_t count;
};

/* `clip` must not move afterwards. */
struct probe_sink probe_clip_sink(struct probe_clip *clip);
/* Begins another span. */
void probe_clip_set(struct probe_clip *clip, ps_t from, ps_t to);
/* Reports the starting values if nothing has changed within the span. Call it at the span's end. */
void probe_clip_flush(struct probe_clip *clip);
void probe_clip_finish(struct probe_clip *clip);

/* ---- Forecast
 * How large a waveform file will become, going by its growth since tracing last began. */

/* Less than this says little: it may be a header, or one burst. */
#define FORECAST_SAMPLE_BYTES 4e6

struct growth_point {
    ps_t time;
    double bytes;
};

struct growth {
    struct growth_point first, last;
};

static inline bool growth_is_measured(const struct growth *growth)
{
    return growth->last.bytes - growth->first.bytes >= FORECAST_SAMPLE_BYTES &&
           growth->last.time > growth->first.time;
}

/* These three need a growth that is measured. */
static inline double growth_per_ps(const struct growth *growth)
{
    return (growth->last.bytes - growth->first.bytes) /
           (double)(growth->last.time - growth->first.time);
}

static inline double growth_bytes_at(const struct growth *growth, ps_t time)
{
    return growth->last.bytes + growth_per_ps(growth) * (double)ps_max(0, time - growth->last.time);
}

/* The longest of 1, 2 and 5 times a power of ten, from 1 us to 1000 s, that fits in `bytes`. */
static inline ps_t growth_round_span(const struct growth *growth, double bytes)
{
    ps_t span = PS_PER_US;
    for (unsigned step = 0; span < 1000 * PS_PER_S; step++) {
        ps_t next = step % 3 == 1 ? span / 2 * 5 : span * 2;
        if ((double)next * growth_per_ps(growth) > bytes)
            break;
        span = next;
    }
    return span;
}

/* ---- writer.c
 * Writes signals to a waveform file as they are reported, in constant memory.
 *
 *     struct vcd_writer *writer = vcd_writer_create("out.vcd", &(struct vcd_options){0}, diag);
 *     simulate(vcd_writer_sink(writer));
 *     bool ok = vcd_writer_finish(writer, stop, diag);
 *     vcd_writer_destroy(writer);
 *
 * The path's ending picks the format: ".fst" (through vcd2fst), ".gz", or else plain VCD. The same
 * reports always give the same VCD bytes. Times before zero count as zero.
 */

#define VCD_DEFAULT_MAX_BYTES UINT64_C(2000000000)

struct vcd_options {
    bool scalar;        /* for sigrok: 1 ns steps, single bits only, no text and no reals */
    uint64_t max_bytes; /* of VCD text, before any compression; 0 means the default */
    const struct surroundings *surroundings; /* needed for a .fst alone */
};

struct vcd_variables;
struct vcd_writer;

struct vcd_writer *vcd_writer_create(const char *path, const struct vcd_options *options,
                                     struct diag *diag);
/* Accepts NULL. A writer that was never finished leaves no file. */
void vcd_writer_destroy(struct vcd_writer *writer);

struct probe_sink vcd_writer_sink(struct vcd_writer *writer);

/*
 * Recording pauses at `time`: every signal shows as unknown until it is next reported, so the
 * producer reports them all again where the next window begins.
 */
void vcd_writer_gap(struct vcd_writer *writer, ps_t time);

/* Of VCD text so far, before any compression. */
uint64_t vcd_writer_bytes(const struct vcd_writer *writer);

/* True once reports are being dropped (size limit, full disk); finishing says why. */
bool vcd_writer_stopped(const struct vcd_writer *writer);

/*
 * Ends the file at `stop` (or one step after the last change, if that is later, so that it shows)
 * and puts it in place. Call it after a failed simulation too. At the size limit it returns false,
 * yet leaves a valid file that ends where the limit was met.
 */
bool vcd_writer_finish(struct vcd_writer *writer, ps_t stop, struct diag *diag);

const char *vcd_writer_path(const struct vcd_writer *writer);
const struct vcd_variables *vcd_writer_variables(const struct vcd_writer *writer);
/* A simulated time in the file's own steps. */
int64_t vcd_writer_steps(const struct vcd_writer *writer, ps_t time);

/* ---- gtkwave.c
 * GTKWave: the save file that lays out a waveform file, and starting the viewer on the two. */

/* What the window shows when it opens, in simulated time. */
struct gtkwave_view {
    ps_t from;
    ps_t to;
    ps_t marker;
};

/* "out.vcd", "out.vcd.gz" and "out.fst" all give "out.gtkw". The caller frees it. */
char *gtkwave_save_path(const char *wave_path);

/* Writes the save file beside the file of `writer`, once that is finished. */
bool gtkwave_write_save(const struct vcd_writer *writer, struct gtkwave_view view,
                        struct diag *diag);

/* Opens GTKWave on a waveform file and its save file. `temp_folder` is as for process_detach. */
bool gtkwave_open(const char *wave_path, const char *temp_folder,
                  const struct surroundings *surroundings, struct diag *diag);

/* ---- tee.c
 * Passes one producer's reports to several sinks, in the order in which they were added. */

#define PROBE_TEE_MAX_SINKS 4

/* Starts zeroed, and must outlive the sink made from it. */
struct probe_tee {
    struct probe_sink sinks[PROBE_TEE_MAX_SINKS];
    size_t count;
};

void probe_tee_add(struct probe_tee *tee, struct probe_sink sink);
/* Call it after the last add: a tee of one sink costs nothing, as it returns that sink. */
struct probe_sink probe_tee_sink(struct probe_tee *tee);

#endif
