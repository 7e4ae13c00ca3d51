#include "sim/verilator/cache.h"

#include "base/text/text.h"
#include "os/files/files.h"
#include "os/processes/processes.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#define MAX_CACHED_BYTES (512 * MEBIBYTE)
#define HASH_DIGITS 16
#define KEY_EXTENSION ".key"

struct cache_entry cache_entry_for(struct arena *arena, const char *caches, const char *key,
                                   const char *extension)
{
    const char *processor = arena_adopt(arena, plugin_processor());
    struct cache_entry entry = {.key = arena_format(arena, "%s\n%s", processor, key)};
    char *folder = caches ? arena_adopt(arena, path_join(caches, "sideport/verilator")) : NULL;
    if (folder && folder_provide(folder)) {
        entry.path = arena_format(arena, "%s/%0*" PRIx64 "%s", folder, HASH_DIGITS,
                                  text_hash(entry.key, false), extension);
        entry.key_path = arena_format(arena, "%s" KEY_EXTENSION, entry.path);
    }
    return entry;
}

/* What the key file holds. A library that is cut short or altered would crash whoever loads it. */
static char *seal(const struct cache_entry *entry, const unsigned char *bytes, size_t size)
{
    return must_format("%zu %08lx\n%s", size, crc32_z(0, bytes, size), entry->key);
}

/* NULL for all but a regular file: a pipe would keep us waiting. */
static unsigned char *read_cached(const char *path, size_t *size)
{
    struct diag ignored;
    bool is_regular = path_facts(path).kind == PATH_FILE;
    return is_regular ? file_read(path, MAX_CACHED_BYTES, size, &ignored) : NULL;
}

bool cache_find(const struct cache_entry *entry)
{
    if (!entry->path)
        return false;
    size_t key_size = 0;
    size_t size = 0;
    unsigned char *key = read_cached(entry->key_path, &key_size);
    unsigned char *bytes = key ? read_cached(entry->path, &size) : NULL;
    char *expected = bytes ? seal(entry, bytes, size) : NULL;
    bool found = expected && key_size == strlen(expected) && memcmp(key, expected, key_size) == 0;
    free(expected);
    free(bytes);
    free(key);
    if (found)
        file_touch(entry->key_path);
    return found;
}

struct key_file {
    const char *path;
    int64_t used;
};

static bool is_key_name(const char *name)
{
    return strspn(name, "0123456789abcdef") == HASH_DIGITS &&
           path_has_extension(name, KEY_EXTENSION);
}

static int compare_latest_first(const void *left, const void *right)
{
    const struct key_file *a = left;
    const struct key_file *b = right;
    return a->used == b->used ? strcmp(a->path, b->path) : a->used < b->used ? 1 : -1;
}

static void make_room_for(const struct cache_entry *entry)
{
    struct arena arena = {0};
    struct listing files;
    struct diag ignored;
    folder_list(&files, arena_adopt(&arena, path_folder(entry->key_path)), SIZE_MAX, &ignored);
    struct key_file *keys = arena_alloc(&arena, files.count, sizeof *keys);
    size_t count = 0;
    for (size_t i = 0; i < files.count; i++) {
        const char *name = path_name(files.paths[i]);
        if (is_key_name(name) && strcmp(name, path_name(entry->key_path)) != 0)
            keys[count++] = (struct key_file){files.paths[i], path_facts(files.paths[i]).modified};
    }
    qsort(keys, count, sizeof *keys, compare_latest_first);
    for (size_t i = CACHE_MAX_ENTRIES - 1; i < count; i++) {
        file_remove(keys[i].path);
        file_remove(arena_adopt(&arena, path_with_extension(keys[i].path, "")));
    }
    listing_finish(&files);
    arena_finish(&arena);
}

void cache_store(const struct cache_entry *entry, const char *built)
{
    if (!entry->path)
        return;
    make_room_for(entry);
    struct diag ignored;
    size_t size = 0;
    unsigned char *bytes = read_cached(built, &size);
    if (!bytes)
        return;
    char *sealed = seal(entry, bytes, size);
    file_remove(entry->key_path);
    file_remove(entry->path);
    if (output_write_file(entry->path, bytes, size, &ignored))
        output_write_file(entry->key_path, sealed, strlen(sealed), &ignored);
    free(sealed);
    free(bytes);
}
