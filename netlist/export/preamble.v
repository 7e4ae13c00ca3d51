// ---- The primitives that every part is made of.
//
// An event simulator gets four states and exact delays. Under Verilator without --timing, or with
// SIDEPORT_ZERO_DELAY defined, outputs follow their inputs at once, and the time is the `now` port.

`timescale 1ps / 1ps
`default_nettype none

`ifdef VERILATOR
`ifndef VERILATOR_TIMING
`define SIDEPORT_ZERO_DELAY
`endif
`endif

// One file holds many modules, boards have spare pins and loops, and state is kept by processes.
/* verilator lint_off DECLFILENAME */
/* verilator lint_off UNUSED */
/* verilator lint_off UNDRIVEN */
/* verilator lint_off PINCONNECTEMPTY */
/* verilator lint_off UNOPTFLAT */
/* verilator lint_off BLKSEQ */
/* verilator lint_off SYNCASYNCNET */

// A resistor between two of a group's nets, which count from 0. Its value is in milliohms.
`define RESISTOR(a, b, milliohms) {32'd a, 32'd b, 64'd milliohms}
// The delays of one arc in picoseconds; 0 where the data sheet gives none.
`define ARC(lh, hl, zh, zl, hz, lz) {64'd lz, 64'd hz, 64'd zl, 64'd zh, 64'd hl, 64'd lh}
