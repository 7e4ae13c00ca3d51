#include "base/core/core.h"
#include "tests/support/support.h"

#include <stdalign.h>

enum {
    MANY = 5000
};

START_TEST(arrays_keep_their_items_and_zero_new_ones)
{
    int *items = NULL;
    size_t count = 0;
    for (int i = 0; i < MANY; i++)
        *ARRAY_PUSH(items, count) = i + 1;
    ck_assert_int_eq(items[0], 1);
    ck_assert_int_eq(items[MANY - 1], MANY);
    count = 3;
    const int *fresh = ARRAY_PUSH(items, count);
    ck_assert_int_eq(*fresh, 0);
    ck_assert_uint_eq(count, 4);
    free(items);
}
END_TEST

START_TEST(arena_memory_is_aligned_zeroed_and_stays_put)
{
    struct arena arena = {0};
    const char *first = arena_strndup(&arena, "U3.11", 2);
    const char *large = arena_alloc(&arena, 1 << 20, 1);
    ck_assert_int_eq(large[(1 << 20) - 1], 0);
    ck_assert_uint_eq((uintptr_t)large % alignof(max_align_t), 0);
    ck_assert_str_eq(arena_format(&arena, "%s.%d", first, 7), "U3.7");
    ck_assert_str_eq(arena_adopt(&arena, must_strdup("U4")), "U4");
    size_t *squares = NULL;
    size_t count = 0;
    for (size_t i = 0; i < 100; i++)
        *ARENA_PUSH(&arena, squares, count) = i * i;
    for (size_t i = 0; i < 100; i++)
        ck_assert_uint_eq(squares[i], i * i);
    count = 3;
    ck_assert_uint_eq(*ARENA_PUSH(&arena, squares, count), 0);
    arena_finish(&arena);
}
END_TEST

START_TEST(maps_find_every_key_after_growing)
{
    struct arena names = {0};
    struct map map = {.ignore_case = true};
    ck_assert_uint_eq(map_get(&map, "net0"), MAP_MISSING);
    for (size_t i = 0; i < MANY; i++)
        map_add(&map, arena_format(&names, "net%zu", i), i);
    size_t found = 0;
    for (size_t i = 0; i < MANY; i++)
        found += map_get(&map, arena_format(&names, "NET%zu", i)) == i;
    ck_assert_uint_eq(found, MANY);
    ck_assert(!map_add(&map, "Net7", 1));
    ck_assert_uint_eq(map_get(&map, "net7"), 7);
    map_set(&map, "Net7", 1);
    ck_assert_uint_eq(map_get(&map, "net7"), 1);
    map_finish(&map);
    arena_finish(&names);
}
END_TEST

START_TEST(maps_mind_case_by_default)
{
    struct map map = {0};
    ck_assert(map_add(&map, "a", 1));
    ck_assert_uint_eq(map_get(&map, "A"), MAP_MISSING);
    map_finish(&map);
}
END_TEST

START_TEST(buffers_grow_clear_and_hand_over)
{
    struct strbuf buffer = {0};
    ck_assert_str_eq(strbuf_text(&buffer), "");
    strbuf_repeat(&buffer, "ab", MANY);
    ck_assert_uint_eq(buffer.length, 2 * MANY);
    strbuf_clear(&buffer);
    strbuf_printf(&buffer, "%02X", 0x1E);
    strbuf_append_char(&buffer, 'h');
    ck_assert_str_eq(test_keep(strbuf_take(&buffer)), "1Eh");
    ck_assert_ptr_null(buffer.data);
}
END_TEST

START_TEST(a_long_message_keeps_its_place_and_its_fix)
{
    struct diag diag;
    ck_assert(!diag_fail(&diag, "no net \"%*s\"; add it", MANY, "x"));
    diag_prefix(&diag, "board.json:%d", 3);
    ASSERT_CONTAINS(diag.message, "board.json:3: no net");
    ASSERT_CONTAINS(diag.message, "x\"; add it");
}
END_TEST

/* The published first outputs of SplitMix64 from seed 0. */
START_TEST(random_numbers_follow_splitmix64)
{
    struct random generator = {0};
    ck_assert_uint_eq(random_next(&generator), 0xE220A8397B1DCDAF);
    ck_assert_uint_eq(random_below(&generator, 256), 0x6E);
}
END_TEST

START_TEST(embedded_files_equal_their_sources)
{
    size_t count = 0;
    for (const struct embedded_file *file = NULL; (file = embedded_next("netlist/parts/", file));
         count++) {
        ck_assert_ptr_eq(embedded_find(file->path), file);
        ck_assert(strcmp((const char *)file->data, test_read_file(file->path, NULL)) == 0);
    }
    ck_assert_uint_gt(count, 0);
    ck_assert_ptr_null(embedded_find("netlist/parts/"));
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("containers", arrays_keep_their_items_and_zero_new_ones,
                    arena_memory_is_aligned_zeroed_and_stays_put, maps_find_every_key_after_growing,
                    maps_mind_case_by_default, buffers_grow_clear_and_hand_over,
                    a_long_message_keeps_its_place_and_its_fix, random_numbers_follow_splitmix64,
                    embedded_files_equal_their_sources);
}
