/*
 * Asks where a card answers, before and after a cut.
 *
 *     cc ask.c -o ask $(pkg-config --cflags --libs sideport)
 */
#include <sideport.h>
#include <stdio.h>

static bool show_ports(sideport_context *context, const sideport_card *card, const char *when)
{
    sideport_result *ports = sideport_ask(context, "ports", card, NULL, NULL);
    enum sideport_status status = sideport_result_status(ports);
    if (status != SIDEPORT_BAD_INPUT)
        printf("%s, it stores at the ports %s (decimal), with %s.\n", when,
               sideport_result_value(ports, "/write"),
               status == SIDEPORT_OK ? "no conflict" : "a conflict or an error");
    sideport_result_destroy(ports);
    return status != SIDEPORT_BAD_INPUT;
}

int main(void)
{
    sideport_context *context = sideport_context_create();
    if (!context)
        return 2;
    sideport_card *card =
        sideport_card_open(context, "pcb42730", SIDEPORT_LIST("rev=uncut", "host=colecovision"));
    bool done = card && show_ports(context, card, "As made") &&
                sideport_card_edit(card, "cut U1.2") &&
                sideport_card_edit(card, "jumper U1.2,GND") &&
                show_ports(context, card, "With U1.2 cut and grounded");
    if (!done)
        fprintf(stderr, "%s\n", sideport_error(context));
    sideport_card_close(card);
    sideport_context_destroy(context);
    return done ? 0 : 2;
}
