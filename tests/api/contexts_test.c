/* Contexts share nothing, so several work at once. ThreadSanitizer runs this too. */
#include "tests/api/library.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    THREADS = 4
};

static const char *const hosts[THREADS] = {"host=adam", "host=colecovision", "host=z80",
                                           "host=adam"};

struct job {
    const char *host;
    char *answers; /* all of its JSON, end to end */
};

static void add_answer(struct job *job, sideport_result *result)
{
    const char *json = sideport_result_report(result, "json");
    size_t length = job->answers ? strlen(job->answers) : 0;
    char *longer = realloc(job->answers, length + strlen(json) + 1);
    if (!longer)
        abort();
    job->answers = longer;
    memcpy(longer + length, json, strlen(json) + 1);
    sideport_result_destroy(result);
}

static void *ask_many(void *data)
{
    struct job *job = data;
    sideport_context *context = sideport_context_create();
    sideport_context_set(context, "jobs", "2");
    sideport_card *card = sideport_card_open(context, "pcb42730", LIST("rev=uncut", job->host));
    add_answer(job, sideport_ask(context, "ports", card, NULL, NULL));
    add_answer(job, sideport_ask(context, "run", card, LIST("presence.asm"), LIST("for=2ms")));
    add_answer(job, sideport_ask(context, "dial", card, LIST("1"), NULL));
    add_answer(job, sideport_ask(context, "check", card, NULL, LIST("checks=presence,output")));
    add_answer(job, sideport_ask(context, "timing", NULL, LIST("docs/examples/lamp.net"), NULL));
    sideport_card_close(card);
    sideport_context_destroy(context);
    return NULL;
}

START_TEST(contexts_side_by_side_answer_as_each_does_alone)
{
    pthread_t threads[THREADS];
    struct job together[THREADS] = {0};
    for (int i = 0; i < THREADS; i++) {
        together[i].host = hosts[i];
        ck_assert_int_eq(pthread_create(&threads[i], NULL, ask_many, &together[i]), 0);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    for (int i = 0; i < THREADS; i++) {
        struct job alone = {.host = hosts[i]};
        ask_many(&alone);
        ck_assert_ptr_null(strstr(alone.answers, "\"error\":"));
        ck_assert(strcmp(together[i].answers, alone.answers) == 0);
        free(alone.answers);
        free(together[i].answers);
    }
}
END_TEST

struct canceller {
    sideport_context *context;
    atomic_bool working;
};

static void note_progress(void *data, const struct sideport_progress *progress)
{
    struct canceller *canceller = data;
    if (progress->stage == SIDEPORT_WORKING)
        canceller->working = true;
}

static void *cancel_once_working(void *data)
{
    struct canceller *canceller = data;
    while (!canceller->working)
        sched_yield();
    sideport_cancel(canceller->context);
    return NULL;
}

static sideport_result *ask_and_cancel(sideport_context *context, const char *question,
                                       const char *const *operands, const char *const *options)
{
    struct canceller canceller = {.context = context};
    sideport_on_progress(context, note_progress, &canceller);
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, cancel_once_working, &canceller), 0);
    sideport_result *result = sideport_ask(context, question, NULL, operands, options);
    canceller.working = true;
    pthread_join(thread, NULL);
    sideport_on_progress(context, NULL, NULL);
    return result;
}

START_TEST(another_thread_cancels_and_the_context_goes_on)
{
    sideport_context *context = sideport_context_create();
    const char *endless = test_write_file("endless.asm", " org 8000h\nagain: jr again\n");
    sideport_result *run =
        ask_and_cancel(context, "run", LIST("pcb42730", endless), LIST("for=80000s"));
    ck_assert_str_eq(sideport_result_value(run, "/stop"), "interrupted");
    sideport_result *faults = ask_and_cancel(context, "faults", LIST("pcb42730"),
                                             LIST("rev=uncut", "checks=output", "jobs=2"));
    ck_assert_int_eq(sideport_result_status(faults), SIDEPORT_BAD_INPUT);
    ASSERT_CONTAINS(sideport_error(context), "interrupted");

    sideport_cancel(context);
    sideport_card *card = open_card(context, "pcb42730", LIST("rev=uncut"));
    ck_assert_str_eq(ask_for(context, "ports", card, NULL, "/write/0"), "30");
    sideport_card_close(card);
    sideport_result_destroy(run);
    sideport_result_destroy(faults);
    sideport_context_destroy(context);
}
END_TEST

START_TEST(the_environment_is_not_read)
{
    const char *folder = test_temp_path("no-roms-here");
    setenv("SIDEPORT_ROMS", folder, true);
    sideport_context *context = sideport_context_create();
    sideport_result_destroy(sideport_ask(context, "run", NULL, LIST("pcb42730"), NULL));
    ASSERT_CONTAINS(sideport_error(context), "nothing to run");
    ck_assert(sideport_context_set(context, "rom-dir", folder));
    sideport_result_destroy(sideport_ask(context, "run", NULL, LIST("pcb42730"), NULL));
    ASSERT_CONTAINS(sideport_error(context), folder);
    sideport_context_destroy(context);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("contexts", contexts_side_by_side_answer_as_each_does_alone,
                    another_thread_cancels_and_the_context_goes_on, the_environment_is_not_read);
}
