; Stands where OS-7 would, when there is none: starts a cartridge and passes on its restarts and
; interrupts. The cartridge's header has a three-byte slot for each.

start_address   equ 800Ah
restart_slots   equ 800Ch
nmi_slot        equ 8021h

        org 0
        ld sp,73B9h             ; where OS-7 puts it
        ld hl,(start_address)
        jp (hl)

slot    defl restart_slots
        rept 7                  ; RST 08h to RST 38h
        ds (8 - $ % 8) % 8,0FFh
        jp slot
slot    defl slot + 3
        endm

        ds 66h - $,0FFh
        jp nmi_slot
        db 60                   ; cartridges read the frame rate from 0069h
