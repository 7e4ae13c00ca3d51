/* sideport diagnose: what is broken on mine? */
#include "api/call/capture_options.h"
#include "api/call/options.h"
#include "api/call/simulation.h"
#include "api/campaign/campaign.h"
#include "api/unsorted/capture_report.h"
#include "api/unsorted/diagnosis_report.h"
#include "api/unsorted/line_safety.h"
#include "report/core/assumptions.h"
#include "report/core/print.h"

#define MAX_OBSERVATIONS 1000
/* A longer search for double faults is made only on request. */
#define MOST_UNASKED_PAIRS 100000

static const struct option_group diagnose_options = {
    "Diagnosis",
    OPTIONS({.name = "saw", .value = "NAME=VALUE", .repeats = true, .help = "what the card did"},
            {.name = "capture",
             .value = "FILE",
             .repeats = true,
             .help = "a logic analyser's capture of the card"},
            {.name = "single", .help = "try no double faults, even if nothing simpler fits"},
            {.name = "double", .help = "try double faults, even if something simpler fits"},
            {.name = "exhaustive", .help = "try every double fault, with no pruning; slow"},
            {.name = "all", .help = "list every candidate, however unlikely"}),
};

struct job {
    struct campaign_job setup;
    struct selftest *selftest;
    struct observation *observations;
    size_t observation_count;
    struct replay **replays;
    size_t replay_count;
    struct arena texts;
    struct diagnosis *diagnosis;
    bool sought_pairs;
    size_t too_many_pairs;
};

static bool read_observations(struct job *job, struct call *call, const struct clinic *clinic)
{
    size_t at = 0;
    for (const char *text; (text = option_next(call, "saw", &at));) {
        if (job->observation_count == MAX_OBSERVATIONS)
            return diag_fail(&call->diag, "--saw: at most %d are allowed", MAX_OBSERVATIONS);
        if (!observation_parse(clinic, text, ARRAY_PUSH(job->observations, job->observation_count),
                               &job->texts, &call->diag))
            return diag_prefix(&call->diag, "--saw %.200s", text);
    }
    at = 0;
    for (const char *path; (path = option_next(call, "capture", &at));) {
        struct replay *replay = capture_open(call, path, &job->setup.card);
        if (!replay)
            return false;
        *ARRAY_PUSH(job->replays, job->replay_count) = replay;
        *ARRAY_PUSH(job->observations, job->observation_count) = (struct observation){
            .question = {.kind = QUESTION_CAPTURE, .name = "capture", .replay = replay},
            .answer = path,
        };
    }
    return job->observation_count > 0 ||
           diag_fail(&call->diag, "say what you saw, as in --saw presence=fail, or give a "
                                  "--capture; --help lists the kinds of evidence");
}

static bool check_options(struct call *call)
{
    if (option_given(call, "single") &&
        (option_given(call, "double") || option_given(call, "exhaustive")))
        return diag_fail(&call->diag, "--single does not go with --double or --exhaustive");
    for (const struct option_desc *option = capture_options.options; option->name; option++) {
        if (option_given(call, option->name) && !option_given(call, "capture"))
            return diag_fail(&call->diag, "--%s is for a --capture", option->name);
    }
    return true;
}

static bool begin(struct job *job, struct call *call)
{
    if (!check_options(call) || !campaign_job_open(&job->setup, call, "candidates"))
        return false;
    const struct campaign *campaign = &job->setup.campaign;
    if (board_has_file(campaign->board, SELFTEST_FIRMWARE) &&
        !(job->selftest = selftest_load(campaign->board, &call->diag)))
        return false;
    struct clinic clinic = {campaign->board, campaign->plan, job->selftest, campaign->computer};
    if (!read_observations(job, call, &clinic))
        return false;
    job->diagnosis = diagnosis_create(&(struct diagnosis_config){
        .clinic = clinic,
        .every_revision = !job->setup.card.revision,
        .observations = job->observations,
        .observation_count = job->observation_count,
        .checks = campaign->checks,
        .check_count = campaign->check_count,
        .workers = campaign->workers,
    });
    return true;
}

static bool search_pairs(struct job *job, struct call *call)
{
    struct diagnosis *diagnosis = job->diagnosis;
    bool exhaustive = option_given(call, "exhaustive");
    bool asked = exhaustive || option_given(call, "double");
    job->sought_pairs =
        asked || !(option_given(call, "single") || diagnosis_is_explained(diagnosis));
    if (!job->sought_pairs)
        return true;
    return diagnosis_choose_pairs(diagnosis, !exhaustive,
                                  asked ? DIAGNOSIS_MAX_PAIRS : MOST_UNASKED_PAIRS,
                                  &job->too_many_pairs) &&
           diagnosis_try_pairs(diagnosis);
}

static bool search(struct job *job, struct call *call)
{
    bool finished = diagnosis_try_singles(job->diagnosis) && search_pairs(job, call) &&
                    diagnosis_conclude(job->diagnosis);
    return (finished && !*job->setup.campaign.computer.interrupted) ||
           diag_fail(&call->diag, "interrupted before all candidates had been tried");
}

static void report_heading(const struct job *job, struct call *call)
{
    /* The heading of a search of all revisions names none. */
    struct netlist shown_netlist = *job->setup.card.netlist;
    struct card shown = job->setup.card;
    shown.netlist = &shown_netlist;
    if (job->diagnosis->base_count > 1)
        shown_netlist.revision = NULL;
    card_report(&shown, call);

    struct strbuf seen = {0};
    for (size_t i = 0; i < job->observation_count; i++) {
        const struct observation *observation = &job->observations[i];
        strbuf_printf(&seen, "%s%s=%s", i ? "; " : "", observation->question.name,
                      observation->answer);
        if (observation->question.kind == QUESTION_METER) {
            strbuf_append(&seen, ", ");
            card_state_describe(&observation->question.state, &seen);
        }
    }
    print(call->report, "Seen: ");
    print_wrapped(call->report, STYLE_PLAIN, sizeof "Seen: " - 1, "%s", strbuf_text(&seen));
    strbuf_finish(&seen);
}

/* A capture that shows little fits nearly everything, and "no fault" first. */
static void report_captures(const struct job *job, struct call *call)
{
    cJSON_AddArrayToObject(call->report->json, "notes");
    for (size_t i = 0; i < job->replay_count; i++)
        report_capture_worth(call, job->replays[i], job->setup.card.netlist);
}

static void describe_pairs(const struct job *job, const struct call *call, struct strbuf *text)
{
    const struct diagnosis *diagnosis = job->diagnosis;
    size_t untried = diagnosis->possible_pairs - diagnosis->pair_count;
    if (!job->sought_pairs)
        strbuf_append(text, "double faults (--double tries them); ");
    else if (job->too_many_pairs > DIAGNOSIS_MAX_PAIRS)
        strbuf_printf(text, "double faults, as %zu are more than the limit of %d; ",
                      job->too_many_pairs, DIAGNOSIS_MAX_PAIRS);
    else if (job->too_many_pairs)
        strbuf_printf(text, "double faults, as there are %zu (--double tries them); ",
                      job->too_many_pairs);
    else if (!option_given(call, "exhaustive"))
        strbuf_printf(text,
                      "the other %zu double faults, in which one fault fits alone, one must hide "
                      "the other, or neither helps alone (--exhaustive tries them); ",
                      untried);
}

static void report_search(const struct job *job, struct call *call)
{
    const struct diagnosis *diagnosis = job->diagnosis;
    struct strbuf left = {0};
    for (size_t i = 0; i < diagnosis->skipped_count; i++)
        strbuf_printf(&left, "revision %s; ", diagnosis->skipped[i]);
    describe_pairs(job, call, &left);
    strbuf_append(&left, "three faults or more; and faults inside a chip, wrong values and "
                         "intermittent contacts, except as they mimic these");

    size_t singles = diagnosis->single_count - diagnosis->base_count;
    cJSON *searched = cJSON_AddObjectToObject(call->report->json, "searched");
    cJSON_AddNumberToObject(searched, "revisions", (double)diagnosis->base_count);
    cJSON_AddNumberToObject(searched, "single", (double)singles);
    cJSON_AddNumberToObject(searched, "double", (double)diagnosis->pair_count);
    cJSON_AddNumberToObject(searched, "double_possible", (double)diagnosis->possible_pairs);
    cJSON_AddStringToObject(searched, "left_out", left.data);
    print(call->report, "\n");
    print_wrapped(call->report, STYLE_PLAIN, 0,
                  "Tried %zu revision%s, all %zu single faults and %zu double. Not tried: %s.",
                  diagnosis->base_count, diagnosis->base_count == 1 ? "" : "s", singles,
                  diagnosis->pair_count, left.data);
    strbuf_finish(&left);
}

static enum sideport_status diagnose(struct call *call)
{
    struct job job = {0};
    enum sideport_status status = SIDEPORT_BAD_INPUT;
    if (begin(&job, call) && search(&job, call)) {
        report_heading(&job, call);
        report_captures(&job, call);
        report_candidates(call, job.diagnosis, option_given(call, "all"));
        report_next(call, job.diagnosis);
        report_search(&job, call);
        cJSON_AddArrayToObject(call->report->json, "findings");
        report_assumptions(call->report, &job.setup.campaign.computer,
                           TOPIC_LOADS | TOPIC_FLOATING_READS);
        status = report_line_safety(call, job.setup.card.netlist);
    }
    diagnosis_destroy(job.diagnosis);
    for (size_t i = 0; i < job.replay_count; i++)
        replay_destroy(job.replays[i]);
    free((void *)job.replays);
    free(job.observations);
    arena_finish(&job.texts);
    selftest_destroy(job.selftest);
    campaign_job_close(&job.setup);
    return status;
}

const struct command diagnose_command = {
    .name = "diagnose",
    .operands = "BOARD",
    .summary = "From what a real card did, find the revisions and faults that fit",
    .description =
        "Simulates every revision (or --rev alone), sound and with each single fault, and lists "
        "those that would do what you saw. It then names the test that best tells them apart; "
        "--checks limits the checks that it may name. --saw takes:\n"
        "presence=fail, a check of the plan;\n"
        "selftest.NAME=VALUE, as the cartridge of sideport selftest shows it;\n"
        "ports=1E,1F, all that answer (also writes= and reads=), or ports:3E=yes or no;\n"
        "U4.9=0.2V, a meter's reading after a reset, or U4.9@1E:81=3V after writing 81 to 1E;\n"
        "U1.9,J1.16=joined or open, a continuity test;\n"
        "K1=fitted or missing;\n"
        "K1@1E:00,81=clicks or silent, a relay at the last of those writes.",
    .examples = EXAMPLES("diagnose pcb42730 --rev uncut --saw presence=fail --saw output=pass",
                         "diagnose pcb42730 --saw U2.4,U1.12=open --saw Q1.B@1E:81=0V"),
    .min_operands = 1,
    .max_operands = 1,
    .options = OPTION_GROUPS(&diagnose_options, &campaign_options, &capture_options, &board_options,
                             &simulation_options),
    .run = diagnose,
};
