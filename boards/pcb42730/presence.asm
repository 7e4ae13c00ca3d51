; The AutoDialer's presence test: write 80, 00, 80, 00 to port 1E, and expect bit 7 back each time.
;
; Ends in HALT. Passed: A = 55h, B = 0. Failed: A = EEh, B = the pass that failed (1 to 4).
; Bit 0 is never set, so the relay stays off.

DIALER  equ 1Eh
PASSES  equ 4
PASSED  equ 55h
FAILED  equ 0EEh

        org 8000h

        di
        ld b,1          ; the pass
        ld c,80h        ; what it writes
pass:   ld a,c
        out (DIALER),a
        in a,(DIALER)
        xor c
        and 80h         ; the card drives no other bit
        jr nz,absent

        ld a,c
        xor 80h
        ld c,a
        inc b
        ld a,b
        cp PASSES+1
        jr nz,pass

        ld b,0
        ld a,PASSED
        halt

absent: ld a,FAILED
        halt
