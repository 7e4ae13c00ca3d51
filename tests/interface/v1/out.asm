        org 8000h
        ld a,1
        out (40h),a
        halt
