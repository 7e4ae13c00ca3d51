#include "base/core/core.h"
#include "base/text/text.h"
#include "tests/support/support.h"

START_TEST(hex_is_read_as_typed)
{
    static const char *const good[] = {"1E", "$1e", "1Eh", "01EH", " 0x1E ", "#1E", "&H1E"};
    static const char *const bad[] = {"", "$", "h", "1G", "-1", "1 E", "100", "10000000000000001E"};
    struct diag diag;
    for (size_t i = 0; i < ARRAY_LENGTH(good); i++) {
        uint32_t value = 0;
        ck_assert_msg(parse_hex(good[i], 0xFF, &value, &diag) && value == 0x1E, "%s", good[i]);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++)
        ck_assert_msg(!parse_hex(bad[i], 0xFF, &(uint32_t){0}, &diag), "%s", bad[i]);
}
END_TEST

START_TEST(decimals_are_read_whole_or_not_at_all)
{
    struct diag diag;
    int64_t whole = 0;
    double number = 0;
    ck_assert(parse_integer(" 010 ", 0, 10, &whole, &diag) && whole == 10);
    ck_assert(!parse_integer("11", 0, 10, &whole, &diag));
    ck_assert(!parse_integer("1.5", 0, 10, &whole, &diag));
    ck_assert(!parse_integer("9223372036854775808", 0, INT64_MAX, &whole, &diag));
    ck_assert(parse_number("-1.25e-3", &number, &diag) && number == -1.25e-3);
    ck_assert(!parse_number("1,5", &number, &diag));
    ck_assert(!parse_number("nan", &number, &diag));
    ck_assert(!parse_number("1e999", &number, &diag));
}
END_TEST

START_TEST(durations_are_exact)
{
    static const struct {
        const char *text;
        ps_t value;
    } good[] = {{"5us", 5000000},
                {"5µs", 5000000},
                {"2.5 S", 2500000000000},
                {"279.36ns", 279360},
                {"1e-3s", 1000000000},
                {"0", 0},
                {"0.000ps", 0},
                {"1.5min", 90000000000000},
                {"100000.000000000001s", 100000000000000001}};
    static const char *const bad[][2] = {
        {"5", "needs a unit"},      {"5m", "not a duration"},
        {"2,5s", "not a duration"}, {"-1s", "negative"},
        {"0.5ps", "finer"},         {"241h", "too long"},
        {"1e9999s", "too long"},    {"18446744073709551617ps", "too long"}};
    struct diag diag;
    ps_t value = -1;
    for (size_t i = 0; i < ARRAY_LENGTH(good); i++)
        ck_assert_msg(parse_duration(good[i].text, &value, &diag) && value == good[i].value, "%s",
                      good[i].text);
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++) {
        ck_assert(!parse_duration(bad[i][0], &value, &diag));
        ASSERT_CONTAINS(diag.message, bad[i][1]);
    }
}
END_TEST

START_TEST(values_are_read_as_marked)
{
    static const struct {
        const char *text;
        enum unit unit;
        double value;
    } good[] = {
        {"4k7", UNIT_OHM, 4700},        {"4.7K", UNIT_OHM, 4700},
        {"390R", UNIT_OHM, 390},        {"R47", UNIT_OHM, 0.47},
        {"4R7", UNIT_OHM, 4.7},         {"10kΩ", UNIT_OHM, 1e4},
        {"10 k Ohm", UNIT_OHM, 1e4},    {"1M", UNIT_OHM, 1e6},
        {"1meg", UNIT_OHM, 1e6},        {"1m", UNIT_OHM, 1e-3},
        {"390 1/4W", UNIT_OHM, 390},    {"10k film", UNIT_OHM, 1e4},
        {"10k 0805", UNIT_OHM, 1e4},    {"0", UNIT_OHM, 0},
        {"0.1µF", UNIT_FARAD, 1e-7},    {"100n", UNIT_FARAD, 1e-7},
        {"10uF 16V", UNIT_FARAD, 1e-5}, {"10UF/16V", UNIT_FARAD, 1e-5},
        {"2u2", UNIT_FARAD, 2.2e-6},    {"10uH", UNIT_HENRY, 1e-5},
        {"0.25", UNIT_HENRY, 0.25},     {"7.159090Mhz", UNIT_HERTZ, 7159090},
        {"3V3", UNIT_VOLT, 3.3},        {"-5 V", UNIT_VOLT, -5},
    };
    struct diag diag;
    for (size_t i = 0; i < ARRAY_LENGTH(good); i++) {
        double value = -1;
        ck_assert_msg(parse_value(good[i].text, good[i].unit, &value, &diag) &&
                          value == good[i].value,
                      "%s gave %g", good[i].text, value);
    }
}
END_TEST

START_TEST(doubtful_values_are_refused)
{
    static const char *const resistances[] = {
        "",     "k",    "R",   "4,7k", "4,7k 1%", "1 000",   "4k 7",    "4.7k7",
        "1/4W", "10uF", "-1k", "10kk", "1e999",   "10 kilo", "4 7k 1%", "10 kilo 1%"};
    struct diag diag;
    double value = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(resistances); i++)
        ck_assert_msg(!parse_value(resistances[i], UNIT_OHM, &value, &diag), "%s gave %g",
                      resistances[i], value);
    ck_assert(!parse_value("104", UNIT_FARAD, &value, &diag));
    ck_assert(!parse_value("10MF", UNIT_FARAD, &value, &diag));
    ck_assert(!parse_value("10mfd", UNIT_FARAD, &value, &diag));
    ck_assert(!parse_value("10MH", UNIT_HENRY, &value, &diag));
    ck_assert(!parse_value("8MA", UNIT_AMPERE, &value, &diag));
    ck_assert(!parse_value("600MV", UNIT_ANY, &value, &diag));
    ck_assert(!parse_value("3.58mhz", UNIT_HERTZ, &value, &diag));
    ASSERT_CONTAINS(diag.message, "ambiguous");
}
END_TEST

#define ASSERT_TEXT(call, expected) ck_assert_str_eq(test_format("%s", (call).text), expected)

START_TEST(numbers_are_rounded_for_reading)
{
    ASSERT_TEXT(format_ns(1071760), "1071.76");
    ASSERT_TEXT(format_ns(-1005), "-1.01");
    ASSERT_TEXT(format_ns(-4), "0.00");
    ASSERT_TEXT(format_duration(279360), "279.4 ns");
    ASSERT_TEXT(format_duration(999999999), "1 ms");
    ASSERT_TEXT(format_duration(3600 * PS_PER_S), "3600 s");
    ASSERT_TEXT(format_duration(0), "0 s");
    ASSERT_TEXT(format_value(4700, "ohm"), "4.7 kohm");
    ASSERT_TEXT(format_value(1e-7, "F"), "100 nF");
    ASSERT_TEXT(format_fixed(0.699, 2), "0.70");
    ASSERT_TEXT(format_fixed(-12.6, 0), "-13");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("units", hex_is_read_as_typed, decimals_are_read_whole_or_not_at_all,
                    durations_are_exact, values_are_read_as_marked, doubtful_values_are_refused,
                    numbers_are_rounded_for_reading);
}
