; Enough of CP/M for a program that prints and exits. It tells the machine through memory writes,
; so that a card sees no I/O cycle. host/program/program.h has the same addresses.

print_box       equ 0FFF0h      ; a character for the console
exit_box        equ 0FFF1h      ; the program has ended
bdos_box        equ 0FFF2h      ; the number of a BDOS call that is not here
bios_box        equ 0FFF3h      ; a BIOS call that is not here

        org 0FC00h
        jp bdos                 ; 0005h jumps here, so programs take this as the top of memory
        jp exit                 ; the BIOS table: cold boot
        jp exit                 ; warm boot, where 0000h jumps
        jp no_key               ; console status
        jp no_bios              ; console input
        jp bios_print           ; console output
        rept 12
        jp no_bios
        endm

bdos:   ld a,c
        or a
        jr z,exit
        cp 2
        jr z,print_e
        cp 6
        jr z,direct
        cp 9
        jr z,string
        cp 11
        jr z,no_key
        cp 12
        jr z,version
        ld (bdos_box),a
        jr exit

no_bios:
        ld (bios_box),a
exit:   di
        ld (exit_box),a
stop:   halt
        jr stop

string: ld a,(de)
        cp '$'
        jr z,no_key
        ld (print_box),a
        inc de
        jr string

direct: ld a,e                  ; FFh asks for a key
        inc a
        jr z,no_key
print_e:
        ld c,e
bios_print:
        ld a,c
        ld (print_box),a
no_key: ld hl,0
        jr result

version:
        ld hl,22h
result: ld a,l                  ; CP/M returns a value both in HL and in BA
        ld b,h
        ret
