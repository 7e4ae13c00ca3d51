/* Symbol files and listings. */
#include "base/core/core.h"
#include "host/program/program.h"
#include "tests/support/support.h"

START_TEST(labels_come_from_symbol_files_and_listings)
{
    static const char *const files[] = {
        "START\tEQU 08000H\r\nDIAL\tEQU 0E0F3H\r\n",
        "; map\nDIAL: = $E0F3 ; here\n",
        "8000 START\nE0F3 DIAL\n",
        "8000 START\tE0F3 DIAL\t9000 FACE\r\nA000 LAST\r\n\x1A",
        "Area _CODE\n  0000E0F3  DIAL\n  00008000  _main  main\n",
        /* Line numbers after the addresses, and after a bank with a table of sizes below. */
        ("E0F0-  1001\nE0F0-3E 01  1002 ( 7) LD A,1\n  1003\n  1004\n  1005\n"
         "E0F3-  1006 DIAL:\nE0F3-C9  1007 (10) RET\n"),
        (" 1  00:E0F0 3E 01 ld a,1\n 2  00:E0F2 00 nop\n 3  00:E0F3  DIAL:\n 4  00:E0F3 C9 ret\n"
         " 5  00:E0F4\n Org: 00000010 Size: *\n 00000100 1234 DIAL\n"),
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
