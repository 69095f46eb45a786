* Part of firmware.asm: the cassette, at 0.89 MHz. A 0 is one cycle of 1200 Hz and a 1 one of 2400 Hz, low bit first.
* All four routines mask interrupts and leave them masked.

* CSRDON: starts the motor and finds a leader.
csrdon          bsr     motoron
again@          ldx     #32
pair@           bsr     bitin
                bcc     again@
                bsr     bitin
                bcs     again@
                leax    -1,x
                bne     pair@
                rts

motoron         orcc    #$50
                lda     PIA1+1
                ora     #8
                sta     PIA1+1
                rts

motoroff        lda     PIA1+1
                anda    #$F7
                sta     PIA1+1
                andcc   #$AF
                rts

* C is the next bit. Only the high half of a cycle is timed, so either polarity will do.
bitin           pshs    d
                ldd     #$0100
low@            bita    PIA1
                beq     low@
high@           incb
                bita    PIA1
                bne     high@
                cmpb    #29
                puls    d,pc

bytein          lda     #$80
next@           bsr     bitin
                rora
                bcc     next@
                tfr     a,b
                addb    BlockSum
                stb     BlockSum
                rts

* BLKIN: reads a block to BlockAddress, and leaves X after it. A is 0, or 1 for a wrong checksum, or 2 for no RAM.
blkin           orcc    #$50
                ldx     BlockAddress
                clra
sync@           bsr     bitin
                rora
                cmpa    #$3C
                bne     sync@
                clr     BlockSum
                bsr     bytein
                sta     BlockType
                bsr     bytein
                sta     BlockLength
                pshs    a
                inc     ,s
next@           dec     ,s
                beq     sum@
                bsr     bytein
                sta     ,x
                cmpa    ,x+
                beq     next@
                lda     #2
                bra     done@
sum@            lda     BlockSum
                sta     ,s
                bsr     bytein
                suba    ,s
                beq     done@
                lda     #1
done@           leas    1,s
                sta     TapeError
                rts

* WRTLDR: starts the motor and writes a leader.
wrtldr          bsr     motoron
                ldb     #128
next@           lda     #$55
                bsr     byteout
                decb
                bne     next@
                rts

* BLKOUT: writes BlockLength bytes from BlockAddress as a block of BlockType, and leaves X after them.
blkout          orcc    #$50
                ldx     BlockAddress
                lda     #$55
                bsr     byteout
                lda     #$3C
                bsr     byteout
                clr     BlockSum
                lda     BlockType
                bsr     byteout
                lda     BlockLength
                bsr     byteout
                ldb     BlockLength
                beq     sum@
next@           lda     ,x+
                bsr     byteout
                decb
                bne     next@
sum@            lda     BlockSum
                bsr     byteout
                lda     #$55

byteout         pshs    d
                adda    BlockSum
                sta     BlockSum
                ldb     #8
bit@            lda     #$FA
                bsr     half
                lda     #$02
                bsr     half
                lsr     ,s
                decb
                bne     bit@
                puls    d,pc

* Holds the DAC at A for half a cycle of the bit that byteout is sending.
half            sta     PIA1
                lda     2,s
                lsra
                lda     #30
                bcs     wait@
                lda     #67
wait@           deca
                bne     wait@
                rts
