/* Small cards for the tests of ports, timing and lint, and ways to read their results. */
#ifndef TESTS_VERIFY_TEST_CARDS_H
#define TESTS_VERIFY_TEST_CARDS_H

#include "base/core/core.h"
#include "tests/netlist/boards.h"
#include "tests/support/run.h"
#include "verify/common/common.h"

/*
 * A Coleco card from "U1=74LS32 R1=R:1k" and "J1.BA0 U1.1; U1.3 U2.4". J1 is the connector, and the
 * pins J1.1 and J1.58 are ground and 5 V. Returns the file's path.
 */
static inline const char *card_file(const char *parts, const char *nets)
{
    struct strbuf text = {0};
    char *rest = NULL;
    strbuf_append(&text, "'name': 'card', 'parts': {'J1': {'type': 'coleco-edge'}");
    for (char *part = strtok_r(test_keep(must_strdup(parts)), " ", &rest); part;
         part = strtok_r(NULL, " ", &rest)) {
        const char *type = strchr(part, '=') + 1;
        const char *value = strchr(type, ':');
        strbuf_printf(&text, ", '%.*s': {'type': '%.*s'%s}", (int)(type - 1 - part), part,
                      (int)strcspn(type, ":"), type,
                      value ? test_format(", 'value': '%s'", value + 1) : "");
    }
    strbuf_append(&text, "}, 'nets': {");
    unsigned count = 0;
    for (char *net = strtok_r(test_keep(must_strdup(nets)), ";", &rest); net;
         net = strtok_r(NULL, ";", &rest), count++) {
        char *more = NULL;
        const char *separator = "";
        strbuf_printf(&text, "%s'N%u': [", count ? ", " : "", count);
        for (char *pin = strtok_r(net, " ", &more); pin; pin = strtok_r(NULL, " ", &more)) {
            strbuf_printf(&text, "%s'%s'", separator, pin);
            separator = ", ";
        }
        strbuf_append(&text, "]");
    }
    strbuf_append(&text, "}");
    return test_write_file("card.json", board_text(test_keep(strbuf_take(&text))));
}

static inline const char *spelt(const struct byte_set *set)
{
    struct strbuf text = {0};
    byte_set_list(set, &text);
    return test_keep(strbuf_take(&text));
}

/* A list of ports in the result, as "1E, 80-9F". */
static inline const char *ports_at(struct run run, const char *path)
{
    struct byte_set set = {0};
    for (const cJSON *port = test_json_at(run.json, path)->child; port; port = port->next)
        byte_set_add(&set, (unsigned)port->valueint);
    return spelt(&set);
}

/* The first entry of a list whose two keys have these values; NULL if there is none. */
static inline const cJSON *entry_with(struct run run, const char *list, const char *key,
                                      const char *value, const char *other_key,
                                      const char *other_value)
{
    for (const cJSON *entry = test_json_at(run.json, list)->child; entry; entry = entry->next) {
        if (strcmp(test_json_string(entry, key), value) == 0 &&
            strcmp(test_json_string(entry, other_key), other_value) == 0)
            return entry;
    }
    return NULL;
}

#define ASSERT_COUNT(run, path, count)                                                             \
    ck_assert_int_eq(cJSON_GetArraySize(test_json_at((run).json, path)), count)

#endif
