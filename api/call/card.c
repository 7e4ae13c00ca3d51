#include "api/call/card.h"

#include "api/call/options.h"
#include "api/call/paths.h"
#include "base/text/suggest.h"
#include "base/text/text.h"
#include "host/machine/clock.h"
#include "host/machine/roms.h"
#include "host/reader/load.h"
#include "netlist/board/edit.h"
#include "os/files/file.h"
#include "report/core/findings.h"
#include "report/core/print.h"
#include "sim/analog/safety.h"
#include "verify/vectors/bench.h"

#include <string.h>

const struct option_group board_options = {
    "Board",
    OPTIONS({.name = "rev",
             .value = "NAME",
             .help = "start from this revision; edits follow in their order"},
            {.name = "cut",
             .value = "PIN[,PIN...]",
             .repeats = true,
             .help = "cut these pins from their net; they stay joined to each other"},
            {.name = "jumper", .value = "A,B", .repeats = true, .help = "join two pins or nets"},
            {.name = "remove", .value = "REF", .repeats = true, .help = "leave a part out"},
            {.name = "value",
             .value = "REF=V",
             .repeats = true,
             .help = "give a part another value, or put another chip in its socket"},
            {.name = "card",
             .value = "BOARD[:REV]",
             .repeats = true,
             .help = "plug in another card; its U1 is called B:U1, and the next card's C:U1"},
            {.name = "host",
             .value = "NAME",
             .help = "adam, colecovision, rc2014, z80 or a host file (default: by the connector)"},
            {.name = "with",
             .value = "ADD-ON",
             .repeats = true,
             .help = "fit another owner of ports to the host: modem or sgm"},
            {.name = "clock",
             .value = "HZ",
             .help = "the host's clock, such as 10MHz (default: its own)"},
            {.name = "corner",
             .choices = corner_choices,
             .help = "the parts' delays: typical (default) or maximum"}),
};

static void gather_edits(struct card *card, const struct call *call)
{
    for (size_t i = 0; i < call->option_count; i++) {
        const struct given_option *given = &call->options[i];
        for (enum edit_kind kind = EDIT_CUT; kind <= EDIT_VALUE; kind++) {
            if (strcmp(given->desc->name, edit_verb(kind)) == 0)
                *ARRAY_PUSH(card->edits, card->edit_count) =
                    must_format("%s %s", edit_verb(kind), given->value);
        }
    }
}

static bool claim_rom(void *context, const char *path)
{
    return claim_input(context, path);
}

bool card_load_host(struct card *card, struct call *call, const char *name)
{
    const char **add_ons = arena_alloc(&call->arena, call->option_count + 1, sizeof *add_ons);
    struct host_choice choice = {
        .name = name, .fence.surroundings = call->surroundings, .add_ons = add_ons};
    for (size_t at = 0; (add_ons[choice.add_on_count] = option_next(call, "with", &at));)
        choice.add_on_count++;
    card->host = card->own_host = host_load(&choice, &call->diag);
    if (!card->host)
        return diag_prefix(&call->diag, choice.lacks_add_on ? "--with" : "--host");
    const char *frequency = option_value(call, "clock");
    if (frequency && !host_set_clock(card->own_host, frequency, &call->diag))
        return diag_prefix(&call->diag, "--clock");
    for (size_t i = 0; i < card->host->input_count; i++) {
        if (!claim_input(call, card->host->inputs[i]))
            return false;
    }
    for (size_t i = 0; i < card->host->warning_count; i++)
        print_message(call->report, "warning: %s", card->host->warnings[i]);
    /* A machine picks its ROMs itself, so all that could be one count. It reports a bad folder. */
    roms_visit_files(card->host, option_value(call, "rom-dir"), claim_rom, call, &(struct diag){0});
    return true;
}

static bool choose_host(struct card *card, struct call *call)
{
    const struct netlist *netlist = card->netlist;
    if (option_given(call, "host"))
        return card_load_host(card, call, option_value(call, "host"));
    /* A stand-in takes no add-on. */
    char name[HOST_NAME_SIZE];
    card->host_stands_in = host_for_card(netlist, !option_given(call, "with"), name);
    if (card->host_stands_in)
        print_message(
            call->report,
            "warning: %s has a pinout of its own, so the card is tried on a bare Z80. "
            "Clashes with its computer's own devices, and that computer's timing, are not "
            "judged. --host names a computer.",
            netlist->components[netlist->connector].ref);
    return card_load_host(card, call, name);
}

void print_board_warnings(struct call *call, const struct board *board)
{
    const struct board_info *info = board_info(board);
    for (size_t i = 0; i < info->warning_count; i++)
        print_message(call->report, "warning: %s", info->warnings[i]);
}

bool claim_board(struct call *call, const struct board *board)
{
    const struct board_info *info = board_info(board);
    if (!info->shipped && !claim_input(call, info->path))
        return false;
    for (size_t i = 0; i < info->input_count; i++) {
        if (!claim_input(call, info->inputs[i]))
            return false;
    }
    return true;
}

static bool plug(struct backplane *backplane, struct board *board, struct call *call,
                 const char *given)
{
    /* A path may hold a colon of its own. */
    const char *colon = path_exists(given) ? NULL : strrchr(given, ':');
    char *name = must_strndup(given, colon ? (size_t)(colon - given) : strlen(given));
    struct board *card = board_load(name, call->surroundings, &call->diag);
    free(name);
    if (!card || !backplane_plug(backplane, board, card, colon ? colon + 1 : NULL, &call->diag))
        return false;
    print_board_warnings(call, card);
    return claim_board(call, card);
}

static bool plug_other_cards(struct backplane *backplane, struct board *board, struct call *call)
{
    size_t at = 0;
    for (const char *given; (given = option_next(call, "card", &at));) {
        if (!plug(backplane, board, call, given))
            return diag_prefix(&call->diag, "--card");
    }
    return true;
}

/* They were plugged in when the card was opened, and are part of its board. */
static bool borrow_other_cards(struct card *card, struct call *call)
{
    card->backplane = call->lent->backplane;
    size_t count = 0;
    for (size_t at = 0; option_next(call, "card", &at);)
        count++;
    if (count > card->backplane.count)
        return diag_fail(&call->diag, "--card: give this when the card is opened");
    for (size_t i = 0; i < count; i++) {
        const struct board *other = backplane_board(&card->backplane, i);
        print_board_warnings(call, other);
        if (!claim_board(call, other))
            return false;
    }
    return true;
}

/* Takes the board over. NULL is one that failed to load. */
static bool card_adopt(struct card *card, struct call *call, struct board *board)
{
    *card = (struct card){
        .board = board,
        .borrowed = call->lent != NULL,
        .corner = option_choice(call, "corner"),
        .revision = option_value(call, "rev"),
    };
    if (!card->board)
        return false;
    if (!claim_board(call, card->board) ||
        !(call->lent ? borrow_other_cards(card, call)
                     : plug_other_cards(&card->backplane, card->board, call)))
        return false;

    gather_edits(card, call);
    card->netlist =
        board_build(card->board, card->revision, card->edits, card->edit_count, &call->diag);
    if (!card->netlist)
        return false;
    if (!choose_host(card, call))
        return false;

    print_board_warnings(call, card->board);
    return true;
}

bool card_open(struct card *card, struct call *call)
{
    const char *operand = call->operands[0];
    if (call->lent)
        return card_adopt(card, call, call->lent->board);
    if (!program_is_named(operand))
        return card_adopt(card, call, board_load(operand, call->surroundings, &call->diag));
    *card = (struct card){0};
    if (!call->command->run)
        return diag_fail(&call->diag, "%s is a program, and not a board", operand);
    return diag_fail(&call->diag,
                     "%s is a program, and the board comes first; usage: sideport %s %s", operand,
                     call->command->name, call->command->operands);
}

bool card_open_bytes(struct card *card, struct call *call, const void *bytes, size_t size)
{
    return card_adopt(card, call,
                      board_read(bytes, size, call->operands[0], call->surroundings, &call->diag));
}

static bool names_board(const char *operand)
{
    char name[BOARD_NAME_SIZE];
    for (size_t i = 0; board_shipped_name(i, name); i++)
        if (text_equal_nocase(name, operand))
            return true;
    return path_exists(operand) || strchr(operand, '.');
}

static bool is_near_board(const char *operand)
{
    char name[BOARD_NAME_SIZE];
    struct suggestion near = {.wanted = operand};
    for (size_t i = 0; !near.best && board_shipped_name(i, name); i++)
        suggest_consider(&near, name);
    return near.best != NULL;
}

bool card_open_or_part(struct card *card, struct call *call, bool *is_bare)
{
    *card = (struct card){0};
    const char *operand = call->operands[0];
    bool is_file = !call->lent && bench_file_is_part(operand);
    *is_bare = is_file || (!call->lent && !names_board(operand));
    if (!*is_bare)
        return card_open(card, call);
    struct board *bench =
        is_file ? bench_for_file(operand, &call->diag) : bench_for_type(operand, &call->diag);
    if (bench)
        return card_adopt(card, call, bench);
    /* For a misspelt board, the loader's message names the near one. */
    if (!is_file && is_near_board(operand))
        board_destroy(board_load(operand, call->surroundings, &call->diag));
    else if (!is_file && call->diag.cause == DIAG_NO_PART_TYPE)
        diag_prefix(&call->diag, "no such board or file");
    return false;
}

void card_close(struct card *card)
{
    netlist_destroy(card->netlist);
    if (!card->borrowed) {
        board_destroy(card->board);
        backplane_finish(&card->backplane);
    }
    for (size_t i = 0; i < card->edit_count; i++)
        free((void *)card->edits[i]);
    free((void *)card->edits);
    host_destroy(card->own_host);
    *card = (struct card){0};
}

enum sideport_status card_judge_line(const struct card *card, struct call *call)
{
    struct finding_log log = {0};
    safety_judge_line(card->netlist, &log);
    report_line_findings(call->report, card->netlist, &log);
    bool failed = finding_log_has_error(&log);
    finding_log_finish(&log);
    return failed ? SIDEPORT_CARD_FAILED : SIDEPORT_OK;
}
