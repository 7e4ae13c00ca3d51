/* An AY-3-8910 that makes no sound: sixteen registers that read back. */
#include "host/devices/devices.h"

enum {
    REGISTER_ADDRESS,
    REGISTER_COUNT = 16,
};

struct sound_registers {
    struct device device;
    uint8_t chosen;
    uint8_t values[REGISTER_COUNT];
};

static uint8_t access_register(struct device *device, enum port_access access, unsigned where,
                               uint8_t data, ps_t now)
{
    struct sound_registers *sound = (struct sound_registers *)device;
    (void)now;
    if (access == PORT_WRITE && where == REGISTER_ADDRESS)
        sound->chosen = data % REGISTER_COUNT;
    else if (access == PORT_WRITE)
        sound->values[sound->chosen] = data;
    return sound->values[sound->chosen];
}

const struct device_kind sound_registers_kind = {
    .name = "ay-3-8910",
    .registers = (const char *const[]){"address", "data", NULL},
    .size = sizeof(struct sound_registers),
    .access = access_register,
};
