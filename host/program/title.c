/* The titles of known files, by size and CRC-32. */
#include "host/program/program.h"

#include <zlib.h>

/* The first eight checksums are from MAME's software lists; the rest were taken from the files. */
static const struct {
    uint32_t size, crc;
    const char *title;
} titles[] = {
    {163840, 0x7A0453ED, "Address Book Filer with AutoDialer"},
    {163840, 0x369ABDD6, "Address Book Filer with AutoDialer"},
    {262144, 0x8FBA1389, "Address Book Filer with AutoDialer"},
    {163840, 0x0A6882E8, "Coleco In-House Test Carts 1"},
    {163840, 0x4809359B, "Coleco In-House Test Carts 2"},
    {163840, 0x041A4303, "Coleco In-House Test Carts 3"},
    {16384, 0x5E5C5C2F, "ADAM Final Test"},
    {24576, 0x4E466142, "ADAM Final Test"},
    {163840, 0xF54A9EEC, "SmartBASIC, patched for the MIB3 card"},
    {163840, 0xD4150CDA, "Teleterm v4"},
    {262144, 0xC7C0A8E1, "Reversi"},
    {32768, 0xB2A15B2B, "240p Test Suite"},
};

const char *program_title(const struct program *program)
{
    uint32_t crc = (uint32_t)crc32(0, program->bytes, (uInt)program->size);
    for (size_t i = 0; i < ARRAY_LENGTH(titles); i++) {
        if (titles[i].size == program->size && titles[i].crc == crc)
            return titles[i].title;
    }
    return NULL;
}
