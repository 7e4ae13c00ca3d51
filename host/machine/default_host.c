#include "host/machine/default_host.h"

#include "base/text/text.h"

static const struct part *connector_of(const struct netlist *netlist)
{
    return netlist->connector == NO_INDEX ? NULL : netlist->components[netlist->connector].part;
}

bool card_is_for_unknown_host(const struct netlist *netlist)
{
    const struct part *connector = connector_of(netlist);
    if (!connector || !text_starts_with(connector->type, "bus-"))
        return false;
    for (size_t i = 0; i < netlist->net_count; i++) {
        if (netlist->nets[i].lines >= BIT(LINE_PIN_40)) /* a line that only a Coleco has */
            return false;
    }
    return true;
}

const char *default_host_name(const struct netlist *netlist)
{
    const struct part *connector = connector_of(netlist);
    if (connector && text_starts_with(connector->type, "rc2014"))
        return "rc2014";
    return card_is_for_unknown_host(netlist) ? "z80" : "adam";
}
