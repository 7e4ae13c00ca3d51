/* The cache of compiled cards. */
#include "base/core/core.h"
#include "os/files/files.h"
#include "sim/verilator/cache.h"
#include "tests/support/support.h"

#include <fcntl.h>
#include <sys/stat.h>

START_TEST(the_longest_unused_entry_makes_room)
{
    const char *built = test_write_file("built", "code");
    struct arena arena = {0};
    struct cache_entry entries[CACHE_MAX_ENTRIES + 1];
    for (int i = 0; i <= CACHE_MAX_ENTRIES; i++)
        entries[i] = cache_entry_for(&arena, test_temp_dir(), test_format("card %d", i), ".so");
    const char *stranger = test_write_file("sideport/verilator/mine.key", "");
    utimensat(AT_FDCWD, stranger, (struct timespec[]){{1, 0}, {1, 0}}, 0);
    for (int i = 0; i < CACHE_MAX_ENTRIES; i++) {
        ck_assert(!cache_find(&entries[i]));
        cache_store(&entries[i], built);
        utimensat(AT_FDCWD, entries[i].key_path, (struct timespec[]){{i + 2, 0}, {i + 2, 0}}, 0);
    }

    ck_assert(cache_find(&entries[0]));
    cache_store(&entries[CACHE_MAX_ENTRIES], built);

    ck_assert(path_exists(stranger));
    ck_assert_str_eq(test_read_file(entries[0].path, NULL), "code");
    for (int i = 0; i <= CACHE_MAX_ENTRIES; i++) {
        ck_assert_int_eq(cache_find(&entries[i]), i != 1);
        ck_assert_int_eq(path_exists(entries[i].path), i != 1);
    }
    arena_finish(&arena);
}
END_TEST

START_TEST(a_damaged_entry_is_not_found)
{
    const char *built = test_write_file("built", "code");
    struct arena arena = {0};
    struct cache_entry entry = cache_entry_for(&arena, test_temp_dir(), "card", ".so");
    static const char *const damaged[] = {"", "co", "cone", "code "};
    for (size_t i = 0; i < 2 * ARRAY_LENGTH(damaged); i++) {
        cache_store(&entry, built);
        ck_assert(cache_find(&entry));
        const char *name = path_name(i % 2 ? entry.key_path : entry.path);
        test_write_file(test_format("sideport/verilator/%s", name), damaged[i / 2]);
        ck_assert(!cache_find(&entry));
    }
    arena_finish(&arena);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("cache", the_longest_unused_entry_makes_room, a_damaged_entry_is_not_found);
}
