#include "api/campaign/shards.h"

#include "api/call/options.h"
#include "api/call/paths.h"
#include "build_config.h"
#include "os/files/file.h"
#include "os/files/output.h"
#include "report/core/json_stream.h"
#include "report/core/print.h"
#include "verify/faults/shard.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#define LARGEST_INPUT (256 * MEBIBYTE)

const struct option_group shard_options = {
    "On many machines",
    OPTIONS({.name = "shard",
             .value = "I/N",
             .help = "do only the Ith of N shares (from 1), and write it as JSON"},
            {.name = "output",
             .letter = 'o',
             .value = "FILE",
             .help = "where the shard goes (default: standard output)"},
            {.name = "merge", .help = "report from the SHARD files; repeat all other options"}),
};

static uLong sum_text(uLong sum, const char *text)
{
    return crc32_z(sum, (const Bytef *)text, strlen(text) + 1);
}

/* By content alone, since each machine may keep its files elsewhere. */
static uLong sum_files(uLong sum, const char *const *paths, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct diag unreadable;
        size_t size = 0;
        unsigned char *bytes = file_read(paths[i], LARGEST_INPUT, &size, &unreadable);
        if (bytes)
            sum = crc32_z(sum, bytes, size);
        free(bytes);
    }
    return sum;
}

static uLong sum_shipped(const struct board *board, const char *name)
{
    struct board_file file;
    struct diag absent;
    if (!board_info(board)->shipped || !board_read_file(board, name, &file, &absent))
        return 0;
    uLong sum = sum_text(0, file.data);
    board_file_finish(&file);
    return sum;
}

static uLong sum_board(const struct board *board)
{
    const struct board_info *info = board_info(board);
    uLong sum = info->shipped ? sum_shipped(board, "board.json") : sum_files(0, &info->path, 1);
    return sum_files(sum, info->inputs, info->input_count);
}

static uLong sum_variants(const struct campaign *campaign)
{
    uLong sum = 0;
    for (size_t i = 0; i < campaign->count; i++) {
        struct variant variant = {0};
        campaign->describe(campaign->context, i, &variant);
        for (size_t k = 0; k < variant.edit_count; k++)
            sum = sum_text(sum, variant.edits[k]);
        sum = sum_text(sum, "");
        variant_finish(&variant);
    }
    return sum;
}

static void identify(cJSON *identity, const char *key, const char *format, ...) PRINTF_LIKE(3, 4);

static void identify(cJSON *identity, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = must_vformat(format, arguments);
    va_end(arguments);
    cJSON_AddStringToObject(identity, key, text);
    free(text);
}

static bool is_option_of(const struct option_group *group, const struct option_desc *desc)
{
    const struct option_desc *own = group->options;
    while (own->name && own != desc)
        own++;
    return own == desc;
}

/* Any further option of the board's counts too, such as another card on the bus. */
static void identify_settings(cJSON *identity, const struct campaign *campaign,
                              const struct call *call)
{
    const struct computer_config *computer = &campaign->computer;
    struct strbuf host = {0};
    strbuf_append(&host, computer->machine.host->name);
    for (size_t i = 0; i < call->option_count; i++) {
        const struct given_option *option = &call->options[i];
        const char *name = option->desc->name;
        if (is_option_of(&board_options, option->desc) && strcmp(name, "host") != 0 &&
            strcmp(name, "rev") != 0 && strcmp(name, "corner") != 0)
            strbuf_printf(&host, " --%s %s", name, option->value ? option->value : "");
    }
    identify(identity, "host and edits", "%s", host.data);
    strbuf_finish(&host);
    identify(identity, "corner", "%s", computer->sim.corner == CORNER_MAX ? "max" : "typ");
    identify(identity, "settings",
             "power-up %d, seed %" PRIu64 ", floating %d, charge-hold %" PRId64,
             (int)computer->sim.power_up, computer->sim.seed, (int)computer->floating,
             (int64_t)computer->sim.charge_hold);
}

static cJSON *make_identity(const struct campaign *campaign, const struct baseline *baseline,
                            const struct call *call)
{
    const struct netlist *netlist = campaign->computer.netlist;
    const struct plan_info *plan = plan_info(campaign->plan);
    cJSON *identity = cJSON_CreateObject();
    identify(identity, "command", "%s", call->command->name);
    identify(identity, "version", SIDEPORT_VERSION);
    identify(identity, "board", "%s %08lx", netlist->name, sum_board(campaign->board));
    identify(identity, "revision", "%s", netlist->revision ? netlist->revision : "none");
    identify_settings(identity, campaign, call);
    identify(
        identity, "plan", "%08lx",
        sum_files(sum_shipped(campaign->board, PLAN_FILE_NAME), plan->inputs, plan->input_count));
    identify(identity, "variants", "%zu %08lx", campaign->count, sum_variants(campaign));
    struct strbuf checks = {0};
    for (size_t i = 0; i < baseline->count; i++)
        strbuf_printf(&checks, "%s%s=%s", i ? " " : "", campaign_check_name(campaign, i),
                      check_status_name(baseline->statuses[i]));
    identify(identity, "checks", "%s", strbuf_text(&checks));
    strbuf_finish(&checks);
    return identity;
}

static bool write_shard(const cJSON *shard, struct output *output, struct call *call)
{
    char *text = json_spell(shard);
    fprintf(output->stream, "%s\n", text);
    free(text);
    if (!output_commit(output, &call->diag))
        return false;
    const char *path = option_value(call, "output");
    print(call->report, "Wrote shard %s to %s\n", option_value(call, "shard"), path);
    cJSON_AddItemToObject(call->report->json, "files", cJSON_CreateStringArray(&path, 1));
    return true;
}

static bool run_shard(struct campaign_job *job, const cJSON *identity, struct call *call,
                      struct campaign_results *results)
{
    if (!shard_parse(option_value(call, "shard"), &job->campaign, &call->diag))
        return diag_prefix(&call->diag, "--shard");
    const char *path = option_value(call, "output");
    struct output output = {0};
    bool ok = (!path || (claim_output(call, path) && output_open(&output, path, &call->diag))) &&
              campaign_job_run(job, call, results);
    if (ok && path) {
        cJSON *shard = cJSON_CreateObject();
        shard_to_json(&job->campaign, results, identity, shard);
        ok = write_shard(shard, &output, call);
        cJSON_Delete(shard);
    } else if (ok) {
        shard_to_json(&job->campaign, results, identity, call->report->json);
        call->report->json_as_text = true;
    }
    output_abandon(&output);
    return ok;
}

static bool merge(const struct campaign *campaign, const cJSON *identity, struct call *call,
                  struct campaign_results *results)
{
    for (size_t i = 1; i < call->operand_count; i++) {
        if (!claim_input(call, call->operands[i]))
            return false;
    }
    return shard_merge(campaign, identity, call->operands + 1, call->operand_count - 1, results,
                       &call->diag);
}

bool shards_obtain(struct campaign_job *job, const struct baseline *baseline, struct call *call,
                   struct campaign_results *results)
{
    bool sharing = option_given(call, "shard");
    bool merging = option_given(call, "merge");
    if (sharing && merging)
        return diag_fail(&call->diag, "give --shard to make a share, or --merge to join them all");
    if (!sharing && option_given(call, "output"))
        return diag_fail(&call->diag, "--output names a shard's file, so it needs --shard I/N");
    if (!merging && call->operand_count > 1)
        return diag_fail(&call->diag,
                         "did not expect \"%s\"; put quotes round an edit, or give --merge if "
                         "this is a shard",
                         call->operands[1]);
    if (!sharing && !merging)
        return campaign_job_run(job, call, results);
    cJSON *identity = make_identity(&job->campaign, baseline, call);
    bool ok = sharing ? run_shard(job, identity, call, results)
                      : merge(&job->campaign, identity, call, results);
    cJSON_Delete(identity);
    return ok;
}
