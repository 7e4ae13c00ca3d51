/* Running out of memory, and the locale, within a guard. */
#include "base/formats/formats.h"
#include "os/files/files.h"
#include "os/threads/threads.h"
#include "sideport.h"
#include "tests/support/run.h"
#include "tests/support/surroundings.h"

#include <locale.h>

#if defined __SANITIZE_ADDRESS__ || defined __SANITIZE_THREAD__
#define NEED_PLAIN_MALLOC() SKIP("a sanitizer allows no leak, and no limit on memory")
#else
#define NEED_PLAIN_MALLOC()
#endif

static void ask_too_much(void)
{
    free(must_alloc(SIZE_MAX, 2));
}

static void fail_in_temp_folder(void *made)
{
    struct diag diag;
    char *folder = *(char **)made = test_keep(temp_folder_create(test_surroundings(), &diag));
    ck_assert(output_write_file(test_format("%s/file", folder), "x", 1, &diag));
    ask_too_much();
}

static void nest(void *made)
{
    struct diag diag;
    char *own = temp_folder_create(test_surroundings(), &diag);
    ck_assert(!guarded_call(fail_in_temp_folder, made));
    ck_assert(path_exists(own));
    temp_folder_destroy(own);
}

START_TEST(running_out_ends_the_innermost_work_and_removes_its_files)
{
    char *made = NULL;
    ck_assert(guarded_call(nest, (void *)&made));
    ck_assert(made && !path_exists(made));
}
END_TEST

enum {
    JOBS = 4
};

struct crowd {
    struct lock *lock;
    size_t failing;
    atomic_size_t arrived, passed;
    bool went_on;
};

/* Each thread has one task, and the others come for the lock while the failing one holds it. */
static void fail_holding_lock(void *context, size_t index)
{
    struct crowd *crowd = context;
    if (index == crowd->failing)
        lock_take(crowd->lock);
    crowd->arrived++;
    while (crowd->arrived < JOBS)
        continue;
    if (index == crowd->failing)
        ask_too_much();
    lock_take(crowd->lock);
    crowd->passed++;
    lock_release(crowd->lock);
}

static void run_crowd(void *context)
{
    struct crowd *crowd = context;
    parallel_for(&(struct workers){.jobs = JOBS}, (size_t)10 * JOBS, fail_holding_lock, crowd);
    crowd->went_on = true;
}

START_TEST(a_task_that_runs_out_stops_them_all_and_leaves_no_lock_held)
{
    for (size_t failing = 0; failing < JOBS; failing++) {
        struct crowd crowd = {.lock = lock_create(), .failing = failing};
        ck_assert(!guarded_call(run_crowd, &crowd));
        ck_assert(!crowd.went_on);
        ck_assert_uint_eq(crowd.arrived, JOBS);
        ck_assert_uint_eq(crowd.passed, 0);
        lock_destroy(crowd.lock);
    }
}
END_TEST

static size_t json_blocks_left;

static void *scarce_malloc(size_t size)
{
    if (json_blocks_left-- > 0)
        return malloc(size);
    errno = ENOMEM;
    return NULL;
}

static const char *ports_json(sideport_context *context)
{
    sideport_result *result = sideport_ask(context, "ports", NULL, SIDEPORT_LIST("pcb42730"), NULL);
    const char *json = sideport_result_report(result, "json");
    json = json ? test_format("%s", json) : NULL;
    sideport_result_destroy(result);
    return json;
}

START_TEST(no_failure_within_cjson_gives_part_of_an_answer)
{
    NEED_PLAIN_MALLOC();
    sideport_context *context = sideport_context_create();
    json_blocks_left = SIZE_MAX;
    cJSON_InitHooks(&(cJSON_Hooks){scarce_malloc, free});
    const char *whole = ports_json(context);
    const size_t needed = SIZE_MAX - json_blocks_left;
    ck_assert_uint_gt(needed, 100);
    /* The last blocks are the report's, and each is tried. Those before are of the board and parts.
     */
    for (size_t short_by = 1; short_by <= needed; short_by += short_by < 60 ? 1 : 37) {
        json_blocks_left = needed - short_by;
        ck_assert_ptr_null(ports_json(context));
        ck_assert_str_eq(sideport_error(context), "out of memory");
    }
    ck_assert_str_eq(ports_json(context), whole);
    sideport_context_destroy(context);
}
END_TEST

START_TEST(the_program_says_that_memory_ran_out)
{
    NEED_PLAIN_MALLOC();
    const struct run run = test_shell("ulimit -v 30000; sideport lint /dev/zero");
    ASSERT_STATUS(run, 2);
    ck_assert_str_eq(run.err, "sideport: out of memory\n");
}
END_TEST

static void spell_a_half(void *texts, size_t index)
{
    snprintf(((char(*)[8])texts)[index], 8, "%.1f", strtod("0.5", NULL));
}

static void spell_halves(void *texts)
{
    parallel_for(&(struct workers){.jobs = JOBS}, JOBS, spell_a_half, texts);
}

START_TEST(numbers_are_the_same_in_a_program_with_a_decimal_comma)
{
    test_shell("localedef -i de_DE -f ISO-8859-1 ./comma");
    setenv("LOCPATH", test_temp_dir(), 1);
    if (!path_exists(test_temp_path("comma/LC_NUMERIC")))
        SKIP("localedef has no German locale to make; install the package locales");
    sideport_context *context = sideport_context_create();
    sideport_result *results[2];
    for (int i = 0; i < 2; i++) {
        results[i] = sideport_ask(context, "timing", NULL, SIDEPORT_LIST("pcb42730"), NULL);
        ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "comma"));
    }
    ck_assert_int_eq(sideport_result_status(results[1]), sideport_result_status(results[0]));
    for (const char *const *form = SIDEPORT_LIST("text", "json"); *form; form++)
        ck_assert_str_eq(sideport_result_report(results[1], *form),
                         sideport_result_report(results[0], *form));
    char texts[JOBS][8];
    ck_assert(guarded_call(spell_halves, texts));
    for (int i = 0; i < JOBS; i++)
        ck_assert_str_eq(texts[i], "0.5");
    ck_assert_str_eq(test_format("%.1f", 0.5), "0,5");
    sideport_result_destroy(results[0]);
    sideport_result_destroy(results[1]);
    sideport_context_destroy(context);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("guard", running_out_ends_the_innermost_work_and_removes_its_files,
                    a_task_that_runs_out_stops_them_all_and_leaves_no_lock_held,
                    no_failure_within_cjson_gives_part_of_an_answer,
                    the_program_says_that_memory_ran_out,
                    numbers_are_the_same_in_a_program_with_a_decimal_comma);
}
