/* The video chip as a device: with its time, its interrupt, and a font to read its screen by. */
#ifndef SIDEPORT_HOST_DEVICES_VIDEO_H
#define SIDEPORT_HOST_DEVICES_VIDEO_H

#include "host/devices/device.h"
#include "host/devices/vdp_text.h"

/* The state of a `vdp_kind`. */
struct video {
    struct device device;
    struct vdp vdp;
    struct font font;
};

#endif
