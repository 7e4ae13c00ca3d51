#include "verify/faults/identity.h"

#include "build_config.h"
#include "os/files/file.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

#define LARGEST_INPUT (256 * MEBIBYTE)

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
        struct variant variant = campaign_variant(campaign, i);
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

static void identify_settings(cJSON *identity, const struct computer_config *computer,
                              const struct query *origin)
{
    struct strbuf host = {0};
    strbuf_append(&host, computer->machine.host->name);
    if (computer->machine.host->input_count)
        strbuf_printf(&host, " (CRC32 %08" PRIx32 ")", computer->machine.host->digest);
    for (const struct argument *given = origin->arguments; given; given = given->next)
        strbuf_printf(&host, " --%s %s", given->option, given->value ? given->value : "");
    identify(identity, "host and edits", "%s", host.data);
    strbuf_finish(&host);
    identify(identity, "corner", "%s", computer->sim.corner == CORNER_MAX ? "max" : "typ");
    identify(identity, "settings",
             "power-up %d, seed %" PRIu64 ", floating %d, charge-hold %" PRId64,
             (int)computer->sim.power_up, computer->sim.seed, (int)computer->floating,
             (int64_t)computer->sim.charge_hold);
}

cJSON *campaign_identity(const struct campaign *campaign, const struct query *origin)
{
    const struct rig *rig = campaign->rig;
    const struct netlist *netlist = rig->computer.netlist;
    const struct plan *plan = rig->plan;
    cJSON *identity = cJSON_CreateObject();
    identify(identity, "command", "%s", origin->question);
    identify(identity, "version", SIDEPORT_VERSION);
    identify(identity, "board", "%s %08lx", netlist->name, sum_board(rig->board));
    identify(identity, "revision", "%s", netlist->revision ? netlist->revision : "none");
    identify_settings(identity, &rig->computer, origin);
    identify(identity, "plan", "%08lx",
             sum_files(sum_shipped(rig->board, PLAN_FILE_NAME), plan->inputs, plan->input_count));
    identify(identity, "variants", "%zu %08lx", campaign->count, sum_variants(campaign));
    struct strbuf checks = {0};
    for (size_t i = 0; i < rig->check_count; i++)
        strbuf_printf(&checks, "%s%s=%s", i ? " " : "", rig_check(rig, i)->name,
                      check_status_name(campaign->baseline_statuses[i]));
    identify(identity, "checks", "%s", strbuf_text(&checks));
    strbuf_finish(&checks);
    return identity;
}
