; Dials the one digit at NUMBER through bit 0 of port 40. A pass of WAIT is 30 clocks on an ADAM.
        org 8000h
        ld a,(NUMBER)
        sub '0'
        ld b,a
        ld (7000h),a
        ld a,1
        ld de,40000
        call WAIT
PULSE:  xor a
        ld de,7280      ; 61 ms open
        call WAIT
        ld a,1
        ld de,4650      ; 39 ms closed
        call WAIT
        djnz PULSE
        halt

WAIT:   out (40h),a
PASS:   dec de
        ld a,d
        or e
        jr nz,PASS
        ret

NUMBER: db '2',0
NUMBER_END:
