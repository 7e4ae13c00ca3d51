/* Boards written in a line or two, and questions about their netlists. */
#ifndef TESTS_NETLIST_BOARDS_H
#define TESTS_NETLIST_BOARDS_H

#include "base/core/core.h"
#include "netlist/board/board.h"
#include "tests/support/support.h"

#define EDITS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A whole board file from its members, in which ' stands for ". */
static inline const char *board_text(const char *members)
{
    return test_requote(test_format("{'format': 'sideport-board/1', %s}", members), '\'');
}

static inline const struct board *parsed(const char *members)
{
    struct diag diag = {0};
    struct board *board = board_parse(board_text(members), "test.json", &diag);
    ck_assert_msg(board != NULL, "%s", diag.message);
    return test_keep(board);
}

static inline const struct board *loaded(const char *name_or_path)
{
    struct diag diag = {0};
    struct board *board = board_load(name_or_path, NULL, &diag);
    ck_assert_msg(board != NULL, "%s", diag.message);
    return test_keep(board);
}

/* `edits` comes from EDITS, or is NULL. */
static inline const struct netlist *built(const struct board *board, const char *revision,
                                          const char *const *edits)
{
    struct diag diag = {0};
    size_t count = 0;
    while (edits && edits[count])
        count++;
    struct netlist *netlist = board_build(board, revision, edits, count, &diag);
    ck_assert_msg(netlist != NULL, "%s", diag.message);
    return test_keep(netlist);
}

static inline const struct net *net_at(const struct netlist *netlist, const char *name)
{
    struct diag diag = {0};
    struct netlist_point point;
    ck_assert_msg(netlist_find_point(netlist, name, &point, &diag), "%s", diag.message);
    return &netlist->nets[point.net];
}

static inline const struct component *component_at(const struct netlist *netlist, const char *ref)
{
    uint32_t index = netlist_find_component(netlist, ref);
    ck_assert_msg(index != NO_INDEX, "no component %s", ref);
    return &netlist->components[index];
}

/* "J1.16 U1.9 U4.2" */
static inline const char *pins_at(const struct netlist *netlist, const char *name)
{
    const struct net *net = net_at(netlist, name);
    const char *list = "";
    char pin[PIN_NAME_SIZE];
    for (size_t i = 0; i < net->pin_count; i++)
        list =
            test_format("%s%s%s", list, i ? " " : "", netlist_pin_name(netlist, net->pins[i], pin));
    return list;
}

#define ASSERT_PINS(netlist, name, pins) ck_assert_str_eq(pins_at(netlist, name), pins)

#endif
