/* sideport.h: cards. */
#include "api/cards.h"

#include "api/call/options.h"
#include "api/guard.h"
#include "netlist/board/edit.h"

static const struct command card_command = {
    .name = "a card",
    .options = OPTION_GROUPS(&board_options),
};

bool card_lend(const sideport_card *card, struct call *call)
{
    if (!call->command->takes_card && !command_has_group(call->command, &board_options))
        return diag_fail(&call->diag, "%s takes no opened card; name the file as an operand",
                         call->command->name);
    call->lender = (sideport_card *)card;
    call->lender->user_count++;
    call->lent = &card->opened;
    *ARRAY_PUSH(call->operands, call->operand_count) = card->call->operands[0];
    for (size_t i = 0; i < card->call->option_count; i++)
        *ARRAY_PUSH(call->options, call->option_count) = card->call->options[i];
    return true;
}

void call_release(struct call *call)
{
    sideport_card *lender = call ? call->lender : NULL;
    call_destroy(call);
    sideport_card_close(lender);
}

void sideport_card_close(sideport_card *card)
{
    if (!card || --card->user_count > 0)
        return;
    card_close(&card->opened);
    call_destroy(card->call);
    free(card);
}

struct open_request {
    sideport_context *context;
    const char *name;
    const char *const *options;
    bool from_memory;
    const void *bytes;
    size_t size;
    sideport_card *card;
};

static bool open_card(void *data)
{
    struct open_request *request = data;
    sideport_card *card = must_alloc(1, sizeof *card);
    struct call *call = card->call = call_create(request->context);
    card->user_count = 1;
    call->command = &card_command;
    call->report->hear = NULL; /* each question gives the card's warnings itself */
    call_add_operands(call, SIDEPORT_LIST(request->name));
    bool opened =
        call_add_options(call, request->options) &&
        (request->from_memory ? card_open_bytes(&card->opened, call, request->bytes, request->size)
                              : card_open(&card->opened, call));
    card->first_edit = call->option_count;
    if (opened) {
        request->card = card;
        return true;
    }
    context_fail(request->context, call->diag.message);
    sideport_card_close(card);
    return false;
}

sideport_card *sideport_card_open(sideport_context *context, const char *board,
                                  const char *const *options)
{
    struct open_request request = {context, board, .options = options};
    api_enter(context, open_card, &request);
    return request.card;
}

sideport_card *sideport_card_read(sideport_context *context, const char *name, const void *bytes,
                                  size_t size, const char *const *options)
{
    struct open_request request = {context, name, options, true, bytes, .size = size};
    api_enter(context, open_card, &request);
    return request.card;
}

struct edit_request {
    sideport_card *card;
    const char *text;
};

/* The edit becomes one more option, and is proved by opening the card with it. */
static bool add_edit(void *data)
{
    const struct edit_request *request = data;
    struct call *own = request->card->call;
    struct call *trial = call_create(own->context);
    trial->command = own->command;
    trial->report->hear = NULL;
    struct card edited = {0};
    struct edit edit;
    bool fits = edit_parse(request->text, &edit, &trial->diag);
    const char *option =
        fits ? arena_format(&trial->arena, "%s=%s", edit_verb(edit.kind), edit.operands) : NULL;
    fits = fits && card_lend(request->card, trial) &&
           call_add_options(trial, SIDEPORT_LIST(option)) && card_open(&edited, trial) &&
           call_add_options(own, SIDEPORT_LIST(option));
    if (!fits)
        context_fail(own->context, trial->diag.message);
    card_close(&edited);
    call_release(trial);
    return fits;
}

bool sideport_card_edit(sideport_card *card, const char *edit)
{
    return api_enter(card->call->context, add_edit, &(struct edit_request){card, edit});
}

bool sideport_card_undo(sideport_card *card)
{
    if (card->call->option_count == card->first_edit)
        return context_refuse(card->call->context, "there is no edit to take back");
    card->call->option_count--;
    return true;
}
