/* What lies behind sideport.h's card. */
#ifndef SIDEPORT_API_CARDS_H
#define SIDEPORT_API_CARDS_H

#include "api/call/card.h"

struct sideport_card {
    struct call *call;   /* has the board's name, and the options and edits so far */
    size_t first_edit;   /* among those options, the first that sideport_card_edit added */
    struct card opened;  /* lends its board to each call */
    unsigned user_count; /* the handle itself, and the calls that still have the board */
};

/* Puts the card's name and options first in a new call, which has its command. */
bool card_lend(const sideport_card *card, struct call *call);
/* call_destroy, for a call that may have borrowed a card. */
void call_release(struct call *call);

#endif
