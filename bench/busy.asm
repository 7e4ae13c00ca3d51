; An OUT or an IN to the card every 30 clocks, on a Coleco host. Each OUT flips bit 7.
        org 8000h
        xor a
again:  out (1Eh),a             ; 12
        nop                     ; 5
        jr read                 ; 13
read:   in a,(1Eh)              ; 12
        cpl                     ; 5: bits 0 to 6 float to 1, and so are written as 0
        jr again                ; 13
