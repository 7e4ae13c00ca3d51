#include "base/text/text.h"
#include "tests/support/support.h"

#include <iconv.h>

#define DECODE(bytes) decode(bytes, sizeof(bytes) - 1)

/* The text, or the message. */
static const char *decode(const char *bytes, size_t size)
{
    struct diag diag;
    char *text = text_decode("f", bytes, size, &diag);
    return text ? test_keep(text) : test_format("%s", diag.message);
}

static const char *decode_saved_as(const char *encoding, const char *text)
{
    char saved[256];
    char *from = test_keep(must_strdup(text));
    char *to = saved;
    size_t left = strlen(text);
    size_t room = sizeof saved;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &from, &left, &to, &room), 0);
    iconv_close(converter);
    return decode(saved, sizeof saved - room);
}

static const char *escaped(void (*escape)(struct strbuf *, const char *), const char *text)
{
    struct strbuf out = {0};
    escape(&out, text);
    return test_keep(strbuf_take(&out));
}

static const char *hint_for(const char *wanted)
{
    static const char *const names[] = {"nets", "note", "revisions", "74LS32", "74LS30", "C"};
    struct suggestion near = {.wanted = wanted};
    for (size_t i = 0; i < ARRAY_LENGTH(names); i++)
        suggest_consider(&near, names[i]);
    return test_format("%s", suggest_hint(&near));
}

START_TEST(every_encoding_reads_alike)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < ARRAY_LENGTH(encodings); i++) {
        ck_assert_str_eq(decode_saved_as(encodings[i], "10 µF\r\n𝄞 net\rend"), "10 µF\n𝄞 net\nend");
        ck_assert_str_eq(decode_saved_as(encodings[i], "\uFEFFΩ"), "Ω");
    }
    const char *western = "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ 10µF";
    ck_assert_str_eq(decode_saved_as("CP1252", western), western);
    ck_assert_str_eq(DECODE("halt\r\n\x1A\x1A"), "halt\n");
    ck_assert_str_eq(DECODE(""), "");
}
END_TEST

START_TEST(binary_data_is_refused)
{
    ASSERT_CONTAINS(DECODE("abcdef\0gh"), "f: not a text file");
    ASSERT_CONTAINS(DECODE("\xFF\xFEx\0y"), "damaged UTF-16");
    ASSERT_CONTAINS(DECODE("\xFF\xFEx\0\0\xD8"), "damaged UTF-16");
}
END_TEST

START_TEST(lines_are_cut_counted_and_trimmed)
{
    char text[] = " a b\u00A0\t\n\nlast";
    struct lines lines = {.rest = text};
    ck_assert_str_eq(text_trim(lines_next(&lines)), "a b");
    ck_assert_str_eq(lines_next(&lines), "");
    ck_assert_str_eq(lines_next(&lines), "last");
    ck_assert_ptr_null(lines_next(&lines));
    ck_assert_uint_eq(lines.number, 3);
}
END_TEST

START_TEST(names_sort_naturally)
{
    static const char *const sorted[] = {
        "", "r9", "U", "U02", "U2", "U2.9", "U2.11", "U10", "U99999999999999999999999"};
    for (size_t i = 0; i < ARRAY_LENGTH(sorted); i++) {
        for (size_t j = 0; j < ARRAY_LENGTH(sorted); j++) {
            const int order = text_compare_natural(sorted[i], sorted[j]);
            ck_assert_int_eq((order > 0) - (order < 0), (i > j) - (i < j));
        }
    }
}
END_TEST

START_TEST(only_near_names_are_suggested)
{
    ck_assert_str_eq(hint_for("ntes"), "; did you mean \"nets\"?");
    ASSERT_CONTAINS(hint_for("rev"), "revisions");
    ASSERT_CONTAINS(hint_for("74ls3O"), "74LS3");
    ck_assert_str_eq(hint_for("D"), "");
    ck_assert_str_eq(hint_for("colour"), "");
}
END_TEST

START_TEST(names_stay_text)
{
    ck_assert_str_eq(escaped(escape_terminal, "\x1B[2Jµ\n\xC0\xAF\xC2\x9B"),
                     "\\x1B[2Jµ\\x0A\\xC0\\xAF\\u009B");
    ck_assert_str_eq(escaped(escape_terminal_lines, "a\n\tb\r"), "a\n\tb\\x0D");
    ck_assert_str_eq(escaped(escape_xml, "<a b='\"'>&\x01"),
                     "&lt;a b=&#39;&quot;&#39;&gt;&amp;\\x01");
    ck_assert_str_eq(escaped(escape_quoted, "a\"\\"), "\"a\\\"\\\\\"");
    ck_assert_str_eq(escaped(escape_csv, "=A1,\"x\""), "\"'=A1,\"\"x\"\"\"");
    ck_assert_str_eq(escaped(escape_csv, "+12V"), "'+12V");
    ck_assert_str_eq(escaped(escape_csv, "-1.5"), "-1.5");
}
END_TEST

START_TEST(identifiers_are_safe_and_distinct)
{
    static const char *const cases[][2] = {
        {"/IORQ", "IORQ_n"}, {"U3.11", "U3_11"},     {"+12V", "p12V"},     {"1Q", "_1Q"},
        {"", "_"},           {"u3_11_2", "u3_11_2"}, {"u3 11", "u3_11_3"}, {"$end", "_end"}};
    struct identifiers identifiers = {0};
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++)
        ck_assert_str_eq(identifiers_make(&identifiers, cases[i][0]), cases[i][1]);
    identifiers_finish(&identifiers);
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("text", every_encoding_reads_alike, binary_data_is_refused,
                    lines_are_cut_counted_and_trimmed, names_sort_naturally,
                    only_near_names_are_suggested, names_stay_text,
                    identifiers_are_safe_and_distinct);
}
