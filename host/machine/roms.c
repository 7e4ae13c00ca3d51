#include "host/machine/roms.h"

#include "base/core/strbuf.h"
#include "base/formats/zip.h"
#include "os/files/file.h"
#include "os/files/folder.h"

#include <stdio.h>
#include <string.h>
#include <zlib.h>

enum {
    CHIP = 0x2000,
    MOST_PIECES = 4,
    MOST_FOLDER_ENTRIES = 20000,
};

/* The bytes from `offset` to the end of a known file, or as many as the ROM has room for. */
struct piece {
    uint32_t crc;
    uint32_t file_size;
    uint32_t offset;
};

struct edition {
    enum store store;
    const char *title;
    struct piece pieces[MOST_PIECES];
};

/* For each ROM, the preferred edition comes first. */
static const struct edition editions[] = {
    {STORE_OS7, "OS-7", {{0x3AA93EF3, CHIP, 0}}},
    {STORE_OS7, "OS-7 marked 50 Hz", {{0x535D211D, CHIP, 0}}},
    {STORE_OS7, "OS-7 for PAL", {{0xD393C0CC, CHIP, 0}}},
    {STORE_EOS, "EOS", {{0x05A37A34, CHIP, 0}}},
    {STORE_EOS, "EOS in a 16K chip", {{0xEF6403C5, 2 * CHIP, 0}}},
    {STORE_WRITER, "SmartWRITER", {{0x58D86A2A, 4 * CHIP, 0}}},
    {STORE_WRITER,
     "SmartWRITER revision 80 in four chips",
     {{0x2DE26948, CHIP, 0}, {0x2B5C01AF, CHIP, 0}, {0x42D05CFB, CHIP, 0}, {0x4B57D30D, CHIP, 0}}},
    {STORE_WRITER,
     "SmartWRITER revision 57",
     {{0x565B364A, CHIP, 0},
      {0x44A1CFF4, CHIP, 0},
      {0x77657B90, CHIP, 0},
      {0xEF6403C5, 2 * CHIP, CHIP}}},
};

/* The file found for each piece of each edition. */
struct finds {
    uint8_t *files[ARRAY_LENGTH(editions)][MOST_PIECES];
    size_t strangers; /* files of a ROM's size, with an unknown checksum */
    char bad_zip[128];
};

static bool is_rom_size(uint64_t size)
{
    return size == CHIP || size == (uint64_t)2 * CHIP || size == WRITER_BYTES;
}

static bool is_wanted(void *context, uint32_t size, uint32_t crc)
{
    struct finds *finds = context;
    for (size_t e = 0; e < ARRAY_LENGTH(editions) && is_rom_size(size); e++) {
        for (size_t p = 0; p < MOST_PIECES; p++) {
            if (editions[e].pieces[p].file_size == size && editions[e].pieces[p].crc == crc)
                return true;
        }
    }
    finds->strangers += is_rom_size(size);
    return false;
}

static void take(void *context, const uint8_t *bytes, uint32_t size, uint32_t crc)
{
    struct finds *finds = context;
    for (size_t e = 0; e < ARRAY_LENGTH(editions); e++) {
        for (size_t p = 0; p < MOST_PIECES; p++) {
            const struct piece *piece = &editions[e].pieces[p];
            if (piece->file_size == size && piece->crc == crc && !finds->files[e][p])
                finds->files[e][p] = must_copy(bytes, size, 1);
        }
    }
}

/* A folder of ROMs holds other things too, so what cannot be read is passed over. */
static bool consider_file(void *context, const char *path)
{
    struct finds *finds = context;
    if (path_has_extension(path, ".zip")) {
        if (!zip_read(path, &(struct zip_reader){is_wanted, take, finds}))
            snprintf(finds->bad_zip, sizeof finds->bad_zip, "%s", path_name(path));
        return true;
    }
    struct diag ignored = {0};
    size_t size = 0;
    uint8_t *bytes = file_read(path, WRITER_BYTES, &size, &ignored);
    uint32_t crc = bytes ? (uint32_t)crc32(0, bytes, (uInt)size) : 0;
    if (bytes && is_wanted(finds, (uint32_t)size, crc))
        take(finds, bytes, (uint32_t)size, crc);
    free(bytes);
    return true;
}

static bool is_candidate(const char *path)
{
    const struct path_facts facts = path_facts(path);
    return facts.kind == PATH_FILE && (is_rom_size(facts.size) || path_has_extension(path, ".zip"));
}

static bool visit_folder(const char *folder, rom_file_fn *visit, void *context, struct diag *diag)
{
    struct listing listing;
    if (!folder_list(&listing, folder, MOST_FOLDER_ENTRIES, diag))
        return diag_fail(diag, "%s; give the folder that holds the system ROMs", diag->message);
    bool going = listing.count <= MOST_FOLDER_ENTRIES ||
                 diag_fail(diag, "%s: over %d files; put the system ROMs in a folder of their own",
                           folder, MOST_FOLDER_ENTRIES);
    for (size_t i = 0; going && i < listing.count; i++)
        going = !is_candidate(listing.paths[i]) || visit(context, listing.paths[i]);
    listing_finish(&listing);
    return going;
}

/* MAME keeps a set as a zip, or as a folder of the same name. */
bool roms_visit_files(const char *folder, rom_file_fn *visit, void *context, struct diag *diag)
{
    static const char *const sets[] = {"adam", "coleco"};
    if (!folder)
        return true;
    if (path_has_extension(folder, ".zip") && is_candidate(folder))
        return visit(context, folder);
    bool going = visit_folder(folder, visit, context, diag);
    for (size_t i = 0; going && i < ARRAY_LENGTH(sets); i++) {
        char *set = path_join(folder, sets[i]);
        going = !path_is_folder(set) || visit_folder(set, visit, context, diag);
        free(set);
    }
    return going;
}

/* False if a piece is missing. */
static bool assemble(struct roms *roms, const struct edition *edition, uint8_t *const *files)
{
    uint8_t *rom = edition->store == STORE_OS7 ? roms->os7 : roms->eos;
    size_t room = CHIP;
    if (edition->store == STORE_WRITER) {
        rom = roms->writer;
        room = WRITER_BYTES;
    }
    for (size_t p = 0; room > 0; p++) {
        if (!files[p])
            return false;
        const struct piece *piece = &edition->pieces[p];
        size_t length = piece->file_size - piece->offset;
        if (length > room)
            length = room;
        memcpy(rom, files[p] + piece->offset, length);
        rom += length;
        room -= length;
    }
    return true;
}

static bool fail_missing(unsigned missing, const char *folder, const struct finds *finds,
                         struct diag *diag)
{
    size_t strangers = finds->strangers;
    struct strbuf list = {0};
    for (size_t e = 0; e < ARRAY_LENGTH(editions); e++) {
        const struct edition *edition = &editions[e];
        if (!(missing & ROM_BIT(edition->store)))
            continue;
        missing &= ~ROM_BIT(edition->store);
        strbuf_printf(&list, "%s%s (%u bytes, CRC32 %08x)", list.length ? ", " : "", edition->title,
                      edition->pieces[0].file_size, edition->pieces[0].crc);
    }
    if (strangers > 0)
        strbuf_printf(&list, "; %zu of the files there %s a ROM's size but an unknown checksum",
                      strangers, strangers == 1 ? "has" : "have");
    if (finds->bad_zip[0])
        strbuf_printf(&list, "; %s is damaged, or packed in a way that cannot be read",
                      finds->bad_zip);
    if (folder)
        diag_fail(diag, "%s: missing %s; copy what is missing into the folder, under any name",
                  folder, strbuf_text(&list));
    else
        diag_fail(diag,
                  "booting needs the system ROMs; give --rom-dir, or set SIDEPORT_ROMS to, a "
                  "folder that holds %s",
                  strbuf_text(&list));
    strbuf_finish(&list);
    return false;
}

bool roms_load(struct roms *roms, const char *folder, unsigned needed, struct diag *diag)
{
    struct finds finds = {0};
    bool searched = roms_visit_files(folder, consider_file, &finds, diag);
    for (size_t e = 0; e < ARRAY_LENGTH(editions); e++) {
        unsigned bit = ROM_BIT(editions[e].store);
        if (!(roms->found & bit) && assemble(roms, &editions[e], finds.files[e]))
            roms->found |= bit;
        for (size_t p = 0; p < MOST_PIECES; p++)
            free(finds.files[e][p]);
    }
    if (!searched)
        return false;
    unsigned missing = needed & ~roms->found;
    return !missing || fail_missing(missing, folder, &finds, diag);
}
