/* What the files of the Verilog export share. */
#ifndef SIDEPORT_NETLIST_EXPORT_VERILOG_WRITER_H
#define SIDEPORT_NETLIST_EXPORT_VERILOG_WRITER_H

#include "netlist/export/export.h"

/* A new identifier. Users' names go into capitals, where no keyword and none of our names lies. */
const char *verilog_name(struct identifiers *identifiers, const char *name, const char *suffix);
/* Appends `// "text"` and ends the line. */
void verilog_comment(struct strbuf *out, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool verilog_supply_is_high(const struct net *net)
{
    return net->volts >= 2.0;
}

/* Names `sensed`, and gives an island's net its place in the ports. */
void verilog_sense(struct verilog *verilog, uint32_t net);

/* Appends the module of a logic part, and returns its names, which go with the `verilog`. */
struct verilog_part *verilog_part_write(struct verilog *verilog, const struct part *part);

/* Resistors outside islands. The first renames the `driven` side of each net that they touch. */
void verilog_resistors_name(struct verilog *verilog);
bool verilog_resistors_write(struct verilog *verilog, struct diag *diag);

#endif
