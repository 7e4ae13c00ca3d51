#include "host/devices/controllers.h"

enum {
    IDLE = 0x7F, /* a closed switch pulls its bit low */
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

uint8_t controllers_read(const struct controllers *controllers, unsigned pad)
{
    uint32_t held = controllers->held[pad];
    return controllers->keypad_selected ? read_keypad(held) : read_joystick(held);
}
