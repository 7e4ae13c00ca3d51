/* Symbol files and listings. */
#include "base/memory.h"
#include "host/labels.h"
#include "tests/support/support.h"

START_TEST(labels_come_from_symbol_files_and_listings)
{
    static const char *const files[] = {
        "START\tEQU 08000H\r\nDIAL\tEQU 0E0F3H\r\n",
        "; map\nDIAL: = $E0F3 ; here\n",
        "8000 START\nE0F3 DIAL\n",
        "8000 3E01  START: LD A,1\n001E  PORT: EQU 1EH\nE0F3' ED79  DIAL:  OUT (C),A\nE0F5 C9\n",
        ("1001 8000 3E 01 START: LD A,1\n1002 ; dial\n1003 E0F3 ED 79 DIAL: OUT (C),A\n1004 E0F5 "
         "C9 "
         "RET\n"),
    };
    for (size_t i = 0; i < ARRAY_LENGTH(files); i++) {
        struct diag diag = {0};
        struct labels labels = {0};
        ck_assert_msg(labels_load(&labels, test_write_file("a.sym", files[i]), &diag), "%s",
                      diag.message);
        ck_assert_uint_eq(labels_find(&labels, "dial")->value, 0xE0F3);
        ck_assert_str_eq(test_keep(labels_describe(&labels, 0xE0FF)), "DIAL+C");
        ck_assert_ptr_null(labels_describe(&labels, 0xE1F3));
        ck_assert_ptr_null(labels_describe(&labels, 0x001E));
        labels_finish(&labels);
    }
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("labels", labels_come_from_symbol_files_and_listings);
}
