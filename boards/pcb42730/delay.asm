; Holds bit 0 of port 1E high for 608 passes of the usual 16-bit delay loop, and halts.
; The factory's output test counts 608 passes; the loop that it uses has not been published.

DIALER  equ 1Eh
PASSES  equ 608

        org 8000h

        di
        ld a,1
        out (DIALER),a
        ld de,PASSES
pass:   dec de
        ld a,d
        or e
        jr nz,pass
        out (DIALER),a  ; A is 0
        halt
