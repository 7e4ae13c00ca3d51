/* How to read a capture: the options of every command that takes one. */
#ifndef SIDEPORT_API_CALL_CAPTURE_OPTIONS_H
#define SIDEPORT_API_CALL_CAPTURE_OPTIONS_H

#include "api/call/card.h"
#include "verify/replay/replay.h"

/* --map, --assume, --rate, --tolerance, --skip and --for. */
extern const struct option_group capture_options;

/* Claims the files and loads the capture, for the call's card if it has one. NULL on failure. */
struct replay *capture_open(struct call *call, const char *path);

#endif
