/*
 * One simulation of a netlist, at one corner, driven by a capture.
 *
 * A change is played half a sample before it shows. Address and data lines pass through X on the
 * way, since the order of their bits was not seen. Wherever the card drives a data line or a shared
 * one, the capture lets go of it, and the card's level is recorded for comparison.
 */
#ifndef SIDEPORT_VERIFY_REPLAY_DRIVE_H
#define SIDEPORT_VERIFY_REPLAY_DRIVE_H

#include "verify/replay/loaded.h"

/*
 * Runs until `until`, and returns a track for each of the capture's channels: X wherever there is
 * nothing to compare. Adds to `findings`, which may be NULL, those that sampling cannot cause.
 */
struct track *replay_drive(const struct replay *replay, const struct netlist *netlist,
                           enum corner corner, ps_t until, struct finding_log *findings);

#endif
