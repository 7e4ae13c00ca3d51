/*
 * The machine's half of the stand-in for CP/M; host/firmware/cpm.asm is the Z80's half.
 *
 * The firmware writes to a few addresses in its own page. Nothing else lives in that page, so the
 * program's memory and stack stay on the fast path.
 */
#ifndef SIDEPORT_HOST_DEVICES_CPM_H
#define SIDEPORT_HOST_DEVICES_CPM_H

#include "base/core/strbuf.h"
#include "host/machine/notes.h"

#include <stdint.h>

enum {
    CPM_PROGRAM = 0x0100,
    CPM_SYSTEM = 0xFC00,
    CPM_STACK = CPM_SYSTEM - 2, /* holds a return address of 0000 */
};

struct cpm {
    struct strbuf console; /* ASCII, with \n line ends */
    bool exited;
};

/* Puts the firmware and page zero into 64K of zeroed RAM. */
void cpm_install(uint8_t *ram);
/* A write at or above CPM_SYSTEM. */
void cpm_write(struct cpm *cpm, uint16_t address, uint8_t data, struct notes *notes);
void cpm_finish(struct cpm *cpm);

#endif
