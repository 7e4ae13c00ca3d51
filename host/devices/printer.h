/*
 * The daisy-wheel printer, as the text that it leaves on the paper. Starts as {0}.
 *
 * It prints in both directions and feeds by half lines, so it is modelled as a carriage. A letter
 * struck over another replaces it, unless it is an underline.
 */
#ifndef SIDEPORT_HOST_DEVICES_PRINTER_H
#define SIDEPORT_HOST_DEVICES_PRINTER_H

#include "base/core/core.h"

#include <stdint.h>

#define PRINTER_COLUMNS 80
#define PRINTER_MAX_BYTES ((size_t)1 << 20)

struct printer {
    struct strbuf paper; /* the lines that have been fed past; its owner finishes it */
    char line[PRINTER_COLUMNS];
    unsigned column;
    bool backwards;
    bool half_fed;
    bool full; /* what came after PRINTER_MAX_BYTES is lost */
};

void printer_take(struct printer *printer, uint8_t code);
/* Without blank lines at the end. The caller frees it. */
char *printer_text(const struct printer *printer);

#endif
