/*
 * Plays a script on the keyboard and the controllers.
 *
 * Busy software glances at the keyboard and throws away what it finds, as BASIC does when it looks
 * for Control-C. So, like a person, the typist holds a key back until the software seems to wait.
 */
#ifndef SIDEPORT_HOST_DEVICES_TYPIST_H
#define SIDEPORT_HOST_DEVICES_TYPIST_H

#include "host/devices/device.h"
#include "host/devices/keys.h"

/* No host file names it. It cannot be created if the machine lacks what the script uses. */
extern const struct device_kind typist_kind;

/* The step that is under way; NULL once all are done. */
const struct script_step *typist_step(const struct device *device);

#endif
