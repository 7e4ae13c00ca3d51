/* Running a computer until its screen shows a text. */
#ifndef SIDEPORT_HOST_OBSERVE_UNTIL_TEXT_H
#define SIDEPORT_HOST_OBSERVE_UNTIL_TEXT_H

#include "host/bus/computer.h"

/*
 * As computer_run, but STOP_TEXT once machine_screen_text holds `text`, which may be NULL. The
 * screen is read once a frame and at a halt or an exit, however the caller slices the run.
 */
enum stop script_run(struct computer *computer, ps_t until, const char *text);

#endif
