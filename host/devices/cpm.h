/*
 * The machine's half of the stand-in for CP/M; host/firmware/cpm.asm is the Z80's half.
 *
 * The firmware writes to a few addresses in its own page. Nothing else lives in that page, so the
 * program's memory and stack stay on the fast path.
 */
#ifndef SIDEPORT_HOST_DEVICES_CPM_H
#define SIDEPORT_HOST_DEVICES_CPM_H

enum {
    CPM_PROGRAM = 0x0100,
    CPM_SYSTEM = 0xFC00,
    CPM_STACK = CPM_SYSTEM - 2, /* holds a return address of 0000 */
};

#endif
