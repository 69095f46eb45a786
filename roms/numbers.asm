* Part of firmware.asm: integers, to and from BASIC's floating-point accumulator and to the screen.
* The accumulator is 0.mantissa times 2 to the (exponent - $80), and zero if the exponent is.

* GIVABF: puts the signed number in D into the accumulator.
givabf          clr     Fac+5
                tsta
                bpl     whole
                com     Fac+5
                bsr     negate
whole           pshs    a
                lda     #$90
                bra     float
fraction        pshs    a
                lda     #$80
float           sta     Fac
                puls    a
                clr     ValueType
                clr     Fac+3
                clr     Fac+4
                std     Fac+1
                bne     test@
                clr     Fac
                rts
shift@          dec     Fac
                lslb
                rola
test@           bpl     shift@
                std     Fac+1
                rts

* INTCNV: D is the accumulator, rounded down. Keeps X.
intcnv          pshs    x
                ldx     Fac+3           not zero once any bit has been dropped
                lda     Fac
                pshs    a
                bne     some@
                clrb
                bra     done@
some@           ldd     Fac+1
next@           pshs    a
                lda     1,s
                cmpa    #$90
                puls    a
                bhs     sign@
                inc     ,s
                lsra
                rorb
                bcc     next@
                ldx     #1
                bra     next@
sign@           tst     Fac+5
                bpl     done@
                bsr     negate
                cmpx    #0
                beq     done@
                subd    #1
done@           leas    1,s
                puls    x,pc

negate          coma
                comb
                addd    #1
                rts

* RND: turns N in the accumulator into a whole number from 1 to N, or zero into a fraction.
rnd             ldb     #16
step@           lsr     Seed            a shift register whose taps make it run through all but one value
                ror     Seed+1
                ror     Seed+2
                ror     Seed+3
                bcs     next@
                lda     Seed
                eora    #$A3
                sta     Seed
next@           decb
                bne     step@
                bsr     intcnv
                clr     Fac+5
                pshs    d
                ldd     Seed+2
                ldx     ,s++
                lbeq    fraction
                pshs    d,x
                ldd     #0
                ldx     #16
times@          lsr     ,s              the high half of the random bits times N
                ror     1,s
                bcc     halve@
                addd    2,s
halve@          rora
                rorb
                leax    -1,x
                bne     times@
                leas    4,s
                addd    #1
                lbra    whole

* Prints the unsigned number in D.
printd          ldx     #-1
tens@           leax    1,x
                subd    #10
                bcc     tens@
                addb    #10+'0
                pshs    b
                tfr     x,d
                cmpd    #0
                beq     digit@
                bsr     printd
digit@          puls    a
                jmp     [$A002]
