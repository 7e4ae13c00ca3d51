/* For tests that use sideport.h alone, as another program would. */
#ifndef TESTS_API_LIBRARY_H
#define TESTS_API_LIBRARY_H

#include "sideport.h"
#include "tests/support/run.h"

#include <stdlib.h>

#define LIST SIDEPORT_LIST

static inline sideport_card *open_card(sideport_context *context, const char *board,
                                       const char *const *options)
{
    sideport_card *card = sideport_card_open(context, board, options);
    ck_assert_msg(card, "%s", sideport_error(context));
    return card;
}

/* One value of a question's answer, which lasts until the test ends. */
static inline const char *ask_for(sideport_context *context, const char *question,
                                  const sideport_card *card, const char *const *options,
                                  const char *path)
{
    sideport_result *result = sideport_ask(context, question, card, NULL, options);
    ck_assert_msg(sideport_result_status(result) != SIDEPORT_BAD_INPUT, "%s",
                  sideport_error(context));
    const char *value = sideport_result_value(result, path);
    ck_assert_msg(value, "%s", sideport_error(context));
    value = test_format("%s", value);
    sideport_result_destroy(result);
    return value;
}

#endif
