#include "base/core/core.h"
#include "base/formats/formats.h"
#include "tests/support/support.h"

static struct json_doc *parse(const char *text, struct diag *diag)
{
    struct json_doc *doc = json_parse("b.json", text, strlen(text), diag);
    return doc ? test_keep(doc) : NULL;
}

START_TEST(bad_syntax_gets_a_place_and_a_cause)
{
    static const char *const cases[][2] = {
        {" \n", "b.json: the file is empty"},
        {"{\"a\": 1,\n}", "b.json:1:8: JSON allows no trailing comma"},
        {"[1,]", "b.json:1:3: JSON allows no trailing comma"},
        {"{\"a\": 1\n \"b\": 2}", "b.json:2:2: expected a comma or '}'"},
        {"{\"a\": 1,\r\n \"\\u0061 \": 2}",
         "b.json:2:2: duplicate key \"a\", first given on line 1"},
        {"{// why\n}", "b.json:1:2: JSON has no comments"},
        {"{} x", "b.json:1:4: expected the end of the file"},
        {"{\"µ\": 4k7}", "b.json:1:7: 4k7 is not a JSON number"},
        {"[010]", "010 is not a JSON number"},
        {"[1e999]", "too large"},
        {"{“a”: 1}", "straight double quotes"},
        {"{a: 1}", "a key in double quotes, but found a"},
        {"[\"a\n]", "b.json:1:2: this string has no closing quote"},
        {"[\"a\\u0000b\"]", "b.json:1:4: a string cannot hold a NUL"},
        {"[\"\\uD800\"]", "not a valid escape"},
        {"{\"a\": [1", "cut short"},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct diag diag;
        ck_assert_ptr_null(parse(cases[i][0], &diag));
        ASSERT_CONTAINS(diag.message, cases[i][1]);
    }
}
END_TEST

START_TEST(nesting_and_size_are_limited)
{
    struct diag diag;
    struct strbuf text = {0};
    strbuf_repeat(&text, "[", JSON_MAX_DEPTH);
    strbuf_repeat(&text, "]", JSON_MAX_DEPTH);
    ck_assert_ptr_nonnull(parse(text.data, &diag));
    ck_assert_ptr_null(parse(test_format("[%s]", text.data), &diag));
    ASSERT_CONTAINS(diag.message, "nested too deeply");
    strbuf_clear(&text);
    strbuf_append(&text, "[");
    strbuf_repeat(&text, "0,", JSON_MAX_VALUES);
    ck_assert_ptr_null(parse(text.data, &diag));
    ASSERT_CONTAINS(diag.message, "too many values");
    strbuf_finish(&text);
}
END_TEST

START_TEST(items_know_their_places)
{
    struct diag diag;
    const struct json_doc *doc = parse("{\"a\": [[], {\"b\": 1}],\n \"nets\": [1,\n   2]}", &diag);
    const cJSON *nets = json_member(json_root(doc), "nets");
    ck_assert_uint_eq(json_place(doc, nets).line, 2);
    json_fail(doc, cJSON_GetArrayItem(nets, 1), &diag, "pin %d", 2);
    ck_assert_str_eq(diag.message, "b.json:3:4: pin 2");
}
END_TEST

START_TEST(getters_forgive_case_and_spaces)
{
    struct diag diag;
    const struct json_doc *doc =
        parse("{\" Type \": \" MAX\", \"PINS\": \"14\", \"note\": null, \"on\": true}", &diag);
    const cJSON *root = json_root(doc);
    int number = 0;
    bool on = false;
    const char *note = "none";
    ck_assert(json_check_keys(doc, root, JSON_KEYS("type", "pins", "note", "on"), &diag));
    ck_assert(
        json_get_choice(doc, root, "type", JSON_REQUIRED, JSON_KEYS("typ", "max"), &number, &diag));
    ck_assert_int_eq(number, 1);
    ck_assert(json_get_int(doc, root, "pins", JSON_REQUIRED, 1, 64, &number, &diag) &&
              number == 14);
    ck_assert(json_get_bool(doc, root, "on", JSON_OPTIONAL, &on, &diag) && on);
    ck_assert(json_get_string(doc, root, "note", JSON_OPTIONAL, &note, &diag));
    ck_assert_str_eq(note, "none");
}
END_TEST

START_TEST(getters_explain_what_is_wrong)
{
    struct diag diag;
    const struct json_doc *doc = parse("{\"vaule\": 1.5, \"Vaule\": 2}", &diag);
    const cJSON *root = json_root(doc);
    const char *text = NULL;
    ck_assert(!json_check_keys(doc, root, JSON_KEYS("type", "value"), &diag));
    ck_assert_str_eq(diag.message, "b.json:1:2: unknown key \"vaule\"; did you mean \"value\"?");
    ck_assert(!json_check_keys(doc, root, JSON_KEYS("type", "note"), &diag));
    ASSERT_CONTAINS(diag.message, "use one of: type, note");
    ck_assert(!json_check_keys(doc, root, JSON_KEYS("vaule"), &diag));
    ASSERT_CONTAINS(diag.message, "duplicate key \"Vaule\"");
    ck_assert(!json_get_string(doc, root, "vaule", JSON_OPTIONAL, &text, &diag));
    ASSERT_CONTAINS(diag.message, "must be text in quotes, not a number");
    ck_assert(!json_get_string(doc, root, "type", JSON_REQUIRED, &text, &diag));
    ASSERT_CONTAINS(diag.message, "\"type\" is missing");
    ck_assert(!json_get_int(doc, root, "vaule", JSON_REQUIRED, 1, 9, &(int){0}, &diag));
    ASSERT_CONTAINS(diag.message, "a whole number from 1 to 9");
}
END_TEST

/* Whatever the scanner lets through, cJSON must read too, or the user would get no cause. */
START_TEST(damaged_documents_are_read_or_refused_with_a_place)
{
    static const char marks[] = "{}[]\",:\\u0d-+.eE \t\n\x7F\xC2";
    struct random generator = {1};
    unsigned unexplained = 0;
    for (int i = 0; i < 20000; i++) {
        char text[] =
            "{\"a\": [-1.5e+3, true, null, {}], \"b\\n\": \"\\ud834\\udd1e\\u00b5\", \"c\": 0}";
        for (int j = 0; j <= i % 3; j++) {
            const uint32_t at = random_below(&generator, sizeof text - 1);
            text[at] = marks[random_below(&generator, sizeof marks - 1)];
        }
        struct diag diag;
        struct json_doc *doc = json_parse("b", text, sizeof text - 1, &diag);
        unexplained += !doc && strncmp(diag.message, "b: ", 3) == 0;
        json_destroy(doc);
    }
    ck_assert_uint_eq(unexplained, 0);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("json", bad_syntax_gets_a_place_and_a_cause, nesting_and_size_are_limited,
                    items_know_their_places, getters_forgive_case_and_spaces,
                    getters_explain_what_is_wrong,
                    damaged_documents_are_read_or_refused_with_a_place);
}
