/*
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
#ifndef SIDEPORT_VCD_WRITE_WRITER_H
#define SIDEPORT_VCD_WRITE_WRITER_H

#include "base/core/diag.h"
#include "base/core/probe.h"
#include "os/surroundings.h"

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

#endif
