* Asks DriveWire for the time over the serial port, with 15.5 cycles to a bit, and keeps the first byte of the answer
* at $3000. -DFAST doubles the CPU's rate, and so the line's.
                org     $2000
start           orcc    #$50
                ifdef   FAST
                sta     $FFD9
                endc
                ldx     #bits
send@           lda     ,x+
                sta     $FF20
                nop
                bpl     send@
                lda     #1
start@          bita    $FF22
                bne     start@
                mul                     to the middle of the first bit
bit             macro
                lda     $FF22
                lsra
                rorb
                nop
                nop
                endm
pair            macro
                bit
                nop
                bit
                brn     *
                endm
                pair
                pair
                pair
                pair
                stb     $3000
                rts

* A start bit, $23 from its low bit, and a stop bit, each in bit 1. Bit 7 ends the table.
bits            fcb     0,2,2,0,0,0,2,0,0,$82
                end     start
