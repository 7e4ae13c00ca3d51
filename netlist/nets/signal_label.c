#include "netlist/nets/signal_label.h"

#include <stdio.h>
#include <string.h>

struct signal_label signal_label(const struct netlist *netlist, struct pin_ref pin)
{
    const struct net *net = &netlist->nets[netlist_net_of(netlist, pin)];
    struct signal_label name = {""};
    char pin_name[PIN_NAME_SIZE];
    if (strcmp(net->name, netlist_pin_name(netlist, net->pins[0], pin_name)) == 0)
        netlist_pin_name(netlist, pin, name.text);
    else
        snprintf(name.text, sizeof name.text, "%.*s (%s)", PIN_NAME_SIZE - 4, net->name,
                 netlist_pin_name(netlist, pin, pin_name));
    return name;
}
