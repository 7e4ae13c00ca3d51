; A delay loop with an OUT to the card every 5 ms. TOGGLE is the bit that each OUT flips.
        org 8000h
        ld c,0
again:  ld a,c
        xor TOGGLE
        ld c,a
        out (1Eh),a
        ld de,595               ; 30 clocks a pass on a Coleco host
delay:  dec de
        ld a,d
        or e
        jr nz,delay
        jr again
