/* Other assemblers' spellings. Each must give the bytes that pasmo gives for a plain source. */
#include "tests/host/assembler/sources.h"

static const char *const pairs[][2] = {
    /* Directives. */
    {" .org 5\n.db 1\n .byte 2\n .word 3\n dm 'a'\n .ds 1\n .end", " db 1,2,3,0,'a',0"},
    {" dz 'ab'\n dc 'ab','c'\n block 2,7\n align 16,9\n align 4\n nop",
     " db 'ab',0,'a','b'+128,'c'+128,7,7\n ds 8,9\n nop"},
    {" defc x=1,y=x+1\nv = 3\nv set v+1\nv aset v+1\n .equ w,6\n db x,y,v,w\nat set 1,b",
     " db 1,2,5,6\n set 1,b"},
    {" define PORT 1Eh\n#define REG a\n define ON\n out (PORT),REG\n ifdef ON\n db ON\n endif\n"
     " undefine ON\n ifndef ON\n nop\n endif",
     " out (1Eh),a\n db 1,0"},
    {" .z80\n aseg\n title Bob's card: a test\n name ('x')\n page 60\n global go\ngo:: nop",
     " nop"},
    {" device zxspectrum48 : org 8000h\n dw $\n savesna \"a.sna\",$", " dw 8000h"},
    {" org 100h\n .phase 8000h\nx: jr x\n dw x\n .dephase\n disp 5\n dw $\n ent\n dw $",
     " db 18h,0FEh\n dw 8000h,5,106h"},
    {" incbin \"inc.asm\",1,2\n binary inc.asm\n if 0\n include gone.asm\n endif",
     " db 'no',' nop',10"},
    {" include sub/one.asm", " halt"},
    {" assert 1<2, \"order\"\n cpu z80\n nop", " nop"},
    /* Conditions and repeats. */
    {" cond 0\n di\n else\n ei\n endc\n ife 0\n nop\n endif\n if1\n halt\n endif",
     " ei\n nop\n halt"},
    {" irp n,1,2,3\n if n==1\n di\n elseif n==2\n ei\n elif n==2\n nop\n else\n halt\n endif\n "
     "endm",
     " di\n ei\n halt"},
    {".if 0\n di\n.else\n ei\n.endif", " ei"},
    {" dup 2:nop:dup 2,i1:db i1:edup:edup\n rept 2\n di\n endr", " db 0,0,1,0,0,1\n di\n di"},
    {" irpc x,12\n db x,'&x'\n endm\n irp x,<3,4>\n db x\n endm", " db 1,'1',2,'2',3,4"},
    {" rept 2\n local x\nx: dw x\n endm", " dw 0,2"},
    /* Macros. */
    {" macro put a,b\n db a,b\n endm\n put 1,2 : PUT <3,4>,5", " db 1,2,3,4,5"},
    {"go macro cc,n\nat&n: j&cc at&n\n endm\n go p,1\n go r,2\n dw at2", " jp 0\n jr $\n dw 3"},
    {"mask equ 6\nput macro x\n db x&mask,x&3,mask&x\n endm\n put 3\n put mask", " db 2,3,2,6,2,6"},
    {"put macro x,y\n ifb <y>\n db 0\n endif\n ifidn <x>,<hl>\n db 1\n endif\n endm\n put hl\n"
     " put de,1",
     " db 0,1"},
    {"n defl 4\nput macro x\nat&x: db x\n endm\n put %n+1\n dw at5", " db 5,0,0"},
    {"put macro de,y\n local at\n&at: dw &de,&y,$-&at,y &1\n endm\n put 2,3", " dw 2,3,0,1"},
    /* Labels. */
    {"print$text: nop\nput$text: dw printtext,put$text", " nop\n dw 0,1"},
    {"one: nop\n.loop djnz .loop\ntwo: jr .loop\n.loop dw one.loop",
     " nop\n djnz $\n jr $+2\n dw 1"},
    {"one: jr .end\n.end\ntwo: jr .end\n nop\n.end\n nop", " jr $+2\n jr $+3\n nop\n nop"},
    {"one:\n@x: dw @x\ntwo:\n@x: dw @x", " dw 0,2"},
    {".start nop\n.go jp go", " nop\n jp 1"},
    {"1: jr 1f\n jr 1b\n1 djnz 1B\n dw 1_b,2f\n2:", " jr $+4\n jr $-2\n djnz $\n dw 4,10"},
    {"x: nop\n module m1\nx: dw x,@x\n@y: endmodule\n dw x,m1.x,y", " nop\n dw 1,0,0,1,5"},
    {"sub: jr end\nend: call sub\none: two: dw two", " jr $+2\n call 0\n dw 5"},
    {"daa: dw daa", " dw 0"},
    {"Start: jp START", " jp 0"},
    {"title dz 'a'\npage equ 2\nblock nop\n db page", " db 'a',0,0,2"},
    {" ds size\n dw x\nx equ y\ny equ last\nsize equ 2\nlast:", " dw 0,4"},
    /* Lines. */
    {" nop // a: b\n/* c\n d */ di /* e */ : ei \\ db '//;:'\n* f\n .comment ~ g\nh ~\n halt",
     " nop\n di\n ei\n db '//;:'\n halt"},
    {" db 1 ? 2 : 3 : db 4", " db 2,4"},
    /* Instructions and values. */
    {" ex af,af\n exa\n sub a,b\n add c\n and a,5\n jp hl\n ex hl,de\n push af,bc\n ld a,xh\n sli "
     "b",
     " ex af,af'\n ex af,af'\n sub b\n add a,c\n and 5\n jp (hl)\n ex de,hl\n push af\n push bc\n"
     " ld a,ixh\n sll b"},
    {" in (c)\n out (c),0\n set 1,(ix+2),b", " db 0EDh,70h,0EDh,71h,0DDh,0CBh,2,0C8h"},
    {" dw 0b101,1_000,'ab',6^3,2*-1,7&3,17%10,1<>2,high 1234h+low 5678h,ASMPC",
     " dw 5,1000,6162h,5,0FFFEh,3,7,0FFFFh,8Ah,0"},
    {" ld a,(1+2)*3\n ld a,(ix+-1)", " ld a,9\n ld a,(ix-1)"},
    /* The corrected minus. */
    {" dw -1+2,-1-2,-6/2,-2*3+1,3 and -1+2,-1=0FFFFh\n ld a,(ix-1+2)",
     " dw 1,0FFFDh,0FFFDh,0FFFBh,1,0FFFFh\n ld a,(ix+1)"},
};

START_TEST(each_gives_the_bytes_of_its_plain_twin)
{
    NEED_PROGRAM("pasmo");
    test_write_file("inc.asm", " nop\n");
    ASSERT_STATUS(test_shell("mkdir sub"), 0);
    test_write_file("sub/one.asm", " include two.asm\n");
    test_write_file("sub/two.asm", " halt\n");
    for (size_t i = 0; i < ARRAY_LENGTH(pairs); i++) {
        const char *plain = test_write_file("plain.asm", test_format("%s\n", pairs[i][1]));
        ASSERT_STATUS(RUN_PROGRAM("pasmo", plain, test_temp_path("plain.bin")), 0);
        size_t size = 0;
        const char *theirs = test_read_file(test_temp_path("plain.bin"), &size);
        const struct assembly *ours = assembled(pairs[i][0]);
        const char *hex = hex_of(ours->bytes, ours->size);
        ck_assert_msg(strcmp(hex, hex_of(theirs, size)) == 0, "%s from:\n%s", hex, pairs[i][0]);
    }
}
END_TEST

START_TEST(a_leading_minus_binds_to_its_operand)
{
    const struct run run =
        SIDEPORT("run", "pcb42730", "tests/cases/files/unary-minus.asm", "--host", "z80");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.out, "A=01 ");
    ASSERT_CONTAINS(run.out, "BC=55");
}
END_TEST

Suite *test_suite(void)
{
    return SUITE_OF("assembler_dialects", each_gives_the_bytes_of_its_plain_twin,
                    a_leading_minus_binds_to_its_operand);
}
