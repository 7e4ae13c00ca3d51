#include "host/devices/controllers.h"

enum {
    REGISTER_KEYPADS = PAD_COUNT, /* after one for each pad */
    IDLE = 0x7F,                  /* a closed switch pulls its bit low */
    FIRE_BIT = 0x40,
    KEY_BITS = 0x0F,
    DIRECTIONS = PAD_UP | PAD_RIGHT | PAD_DOWN | PAD_LEFT,
};

static uint8_t read_keypad(uint32_t held)
{
    /* Keys 0 to 9, * and #. */
    static const uint8_t codes[] = {0xA, 0xD, 0x7, 0xC, 0x2, 0x3, 0xE, 0x5, 0x1, 0xB, 0x9, 0x6};
    unsigned low = held & PAD_RIGHT_FIRE ? FIRE_BIT : 0;
    for (unsigned key = 0; key < sizeof codes; key++) {
        if (held & (uint32_t)PAD_KEY_0 << key)
            low |= codes[key] ^ KEY_BITS;
    }
    return (uint8_t)(IDLE & ~low);
}

static uint8_t read_joystick(uint32_t held)
{
    unsigned low = (held & DIRECTIONS) | (held & PAD_LEFT_FIRE ? FIRE_BIT : 0);
    return (uint8_t)(IDLE & ~low);
}

static uint8_t access_register(struct device *device, enum port_access access, unsigned where,
                               uint8_t data, ps_t now)
{
    struct controllers *controllers = (struct controllers *)device;
    (void)access, (void)data, (void)now;
    if (where >= PAD_COUNT) {
        controllers->keypad_selected = where == REGISTER_KEYPADS;
        return UINT8_MAX;
    }
    uint32_t held = controllers->held[where];
    return controllers->keypad_selected ? read_keypad(held) : read_joystick(held);
}

const struct device_kind controllers_kind = {
    .name = "coleco-controllers",
    .registers = (const char *const[]){"pad1", "pad2", "keypads", "joysticks", NULL},
    .size = sizeof(struct controllers),
    .access = access_register,
};
