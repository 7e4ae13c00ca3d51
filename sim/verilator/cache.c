#include "sim/verilator/cache.h"

#include "base/core/memory.h"
#include "base/text/text.h"
#include "os/files/file.h"
#include "os/files/output.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <zlib.h>

#define MAX_CACHED_BYTES (512 * MEBIBYTE)
#define HASH_DIGITS 16
#define KEY_EXTENSION ".key"

/* Makes the folder if need be. NULL if there can be none. */
static char *cache_folder(void)
{
    const char *base = getenv("XDG_CACHE_HOME");
    const char *home = getenv("HOME");
    char *folder = NULL;
    if (base && base[0] == '/')
        folder = must_format("%s/sideport/verilator/", base);
    else if (home && home[0] == '/')
        folder = must_format("%s/.cache/sideport/verilator/", home);
    else
        return NULL;
    for (char *slash = strchr(folder + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(folder, S_IRWXU);
        *slash = '/';
    }
    if (path_is_folder(folder))
        return folder;
    free(folder);
    return NULL;
}

void cache_entry_init(struct cache_entry *entry, const char *key, const char *extension)
{
    struct utsname system = {0};
    uname(&system);
    *entry = (struct cache_entry){.key = must_format("%s\n%s", system.machine, key)};
    char *folder = cache_folder();
    if (folder) {
        entry->path = must_format("%s%0*" PRIx64 "%s", folder, HASH_DIGITS,
                                  text_hash(entry->key, false), extension);
        entry->key_path = must_format("%s" KEY_EXTENSION, entry->path);
    }
    free(folder);
}

void cache_entry_finish(struct cache_entry *entry)
{
    free(entry->key);
    free(entry->path);
    free(entry->key_path);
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
    struct stat status;
    bool is_regular = stat(path, &status) == 0 && S_ISREG(status.st_mode);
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
        utimensat(AT_FDCWD, entry->key_path, NULL, 0);
    return found;
}

struct key_file {
    char *path;
    time_t used;
};

static bool is_key_name(const char *name)
{
    return strspn(name, "0123456789abcdef") == HASH_DIGITS &&
           path_has_extension(name, KEY_EXTENSION);
}

static struct key_file *list_other_keys(const char *key_path, size_t *count)
{
    struct key_file *keys = NULL;
    char *folder = path_folder(key_path);
    DIR *listing = opendir(folder);
    for (const struct dirent *file; listing && (file = readdir(listing));) {
        struct stat status;
        if (is_key_name(file->d_name) && strcmp(file->d_name, path_name(key_path)) != 0 &&
            fstatat(dirfd(listing), file->d_name, &status, 0) == 0)
            *ARRAY_PUSH(keys, *count) =
                (struct key_file){path_join(folder, file->d_name), status.st_mtime};
    }
    if (listing)
        closedir(listing);
    free(folder);
    return keys;
}

static int compare_latest_first(const void *left, const void *right)
{
    const struct key_file *a = left;
    const struct key_file *b = right;
    return (a->used < b->used) - (a->used > b->used);
}

static void make_room_for(const struct cache_entry *entry)
{
    size_t count = 0;
    struct key_file *keys = list_other_keys(entry->key_path, &count);
    if (!keys)
        return;
    qsort(keys, count, sizeof *keys, compare_latest_first);
    for (size_t i = 0; i < count; i++) {
        if (i >= CACHE_MAX_ENTRIES - 1) {
            char *built = path_with_extension(keys[i].path, "");
            unlink(keys[i].path);
            unlink(built);
            free(built);
        }
        free(keys[i].path);
    }
    free(keys);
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
    unlink(entry->key_path);
    unlink(entry->path);
    if (output_write_file(entry->path, bytes, size, &ignored))
        output_write_file(entry->key_path, sealed, strlen(sealed), &ignored);
    free(sealed);
    free(bytes);
}
