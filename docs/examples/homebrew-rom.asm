; The boot ROM of homebrew.json: greets, and counts frames at C000.

video_data      equ 98h
video_control   equ 99h

        org 0
        ld sp,0C000h
        xor a                   ; write from video address 0, where the names are after a reset
        out (video_control),a
        ld a,40h
        out (video_control),a
        ld hl,greeting
        ld bc,8 * 256 + video_data
        otir
        ld a,60h                ; register 1: the picture and its interrupt are on
        out (video_control),a
        ld a,81h
        out (video_control),a
        im 1
rest:   ei
        halt
        jr rest

greeting:
        db "HOMEBREW"

        org 38h
        in a,(video_control)    ; which ends the interrupt
        ld hl,0C000h
        inc (hl)
        ret
