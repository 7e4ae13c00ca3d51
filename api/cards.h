/* What lies behind sideport.h's card. */
#ifndef SIDEPORT_API_CARDS_H
#define SIDEPORT_API_CARDS_H

#include "api/call/call.h"

struct sideport_card {
    struct call *call; /* has the board, its name, and the options and edits so far */
    size_t first_edit; /* among those options, the first that sideport_card_edit added */
};

/* Gives a new call its command's operands and options, and checks them. `card` may be NULL. */
bool call_prepare(struct call *call, const sideport_card *card, const char *const *operands,
                  const char *const *options);

#endif
