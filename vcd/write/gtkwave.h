/* GTKWave: the save file that lays out a waveform file, and starting the viewer on the two. */
#ifndef SIDEPORT_VCD_WRITE_GTKWAVE_H
#define SIDEPORT_VCD_WRITE_GTKWAVE_H

#include "vcd/write/writer.h"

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

#endif
