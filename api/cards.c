/* sideport.h: cards. */
#include "api/cards.h"

static const struct command card_command = {
    .name = "a card",
    .max_operands = 1,
    .options = OPTION_GROUPS(&board_options),
};

/* Puts the card's name and options first in a new call, which may overwrite none of its files. */
static bool lend(struct call *own, struct call *call)
{
    if (!call->command->takes_card && !command_has_group(call->command, &board_options))
        return diag_fail(&call->diag, "%s takes no opened card; name the file as an operand",
                         call->command->name);
    call->lender = own;
    own->borrowers++;
    *ARRAY_PUSH(call->operands, call->operand_count) = own->operands[0];
    for (size_t i = 0; i < own->option_count; i++)
        *ARRAY_PUSH(call->options, call->option_count) = own->options[i];
    for (size_t i = 0; i < own->path_count; i++)
        *ARRAY_PUSH(call->paths, call->path_count) = own->paths[i];
    return true;
}

bool call_prepare(struct call *call, const sideport_card *card, const char *const *operands,
                  const char *const *options)
{
    if (card && !lend(card->call, call))
        return false;
    call_add_operands(call, operands);
    return call_add_options(call, options) && call_complete(call);
}

void sideport_card_close(sideport_card *card)
{
    if (card)
        call_destroy(card->call);
    free(card);
}

/* The arguments of the functions here, and what they give. */
struct request {
    sideport_context *context;
    sideport_card *card;
    const char *text; /* the board's name, or an edit */
    const char *const *options;
    const void *bytes; /* NULL for a board that is named */
    size_t size;
};

/* Each question gives the card's warnings itself. */
static struct call *create_quiet_call(sideport_context *context)
{
    struct call *call = call_create(context, &card_command);
    call->report->hear = NULL;
    return call;
}

static bool open_card(void *data)
{
    struct request *request = data;
    struct call *call = create_quiet_call(request->context);
    if (!call_prepare(call, NULL, SIDEPORT_LIST(request->text), request->options) ||
        !(request->bytes ? card_open_bytes(call, request->bytes, request->size)
                         : card_open(call))) {
        call_fail(call);
        call_destroy(call);
        return false;
    }
    request->card = must_copy(&(sideport_card){call, call->option_count}, 1, sizeof(sideport_card));
    return true;
}

sideport_card *sideport_card_open(sideport_context *context, const char *board,
                                  const char *const *options)
{
    struct request request = {context, .text = or_empty(board), .options = options};
    return context_enter(context, open_card, &request) ? request.card : NULL;
}

sideport_card *sideport_card_read(sideport_context *context, const char *name, const void *bytes,
                                  size_t size, const char *const *options)
{
    struct request request = {context,         NULL, or_empty(name), options, or_empty(bytes),
                              bytes ? size : 0};
    return context_enter(context, open_card, &request) ? request.card : NULL;
}

/* The edit becomes one more option, and is proved by opening the card with it. */
static bool add_edit(void *data)
{
    const struct request *request = data;
    struct call *own = request->card->call;
    struct edit edit;
    if (!edit_parse(request->text, &edit, &own->diag))
        return false;
    struct call *trial = create_quiet_call(own->context);
    const char *option = arena_format(&trial->arena, "%s=%s", edit_verb(edit.kind), edit.operands);
    bool fits = call_prepare(trial, request->card, NULL, SIDEPORT_LIST(option)) &&
                card_open(trial) && call_add_options(own, SIDEPORT_LIST(option));
    own->diag = trial->diag;
    call_destroy(trial);
    return fits;
}

bool sideport_card_edit(sideport_card *card, const char *edit)
{
    return card && call_enter(card->call, add_edit,
                              &(struct request){.card = card, .text = or_empty(edit)});
}

bool sideport_card_undo(sideport_card *card)
{
    if (!card)
        return false;
    card->call->context->error[0] = '\0';
    if (card->call->option_count == card->first_edit)
        return context_refuse(card->call->context, "there is no edit to take back");
    card->call->option_count--;
    return true;
}
