* Part of firmware.asm: the 32-column screen, the keyboard and the joysticks.

cls             ldx     #Screen
                stx     Cursor
blank           lda     #Blank
cell@           sta     ,x+
                cmpx    #ScreenEnd
                bne     cell@
                rts

* Prints the text at X, up to a zero.
more@           bsr     chrout
print           lda     ,x+
                bne     more@
                rts

* CHROUT: prints the character in A. Keeps every register but CC.
chrout          pshs    d,x
                ldx     Cursor
                cmpa    #CR
                beq     line@
                cmpa    #8
                beq     back@
                cmpa    #$20
                blo     done@
                tsta
                bmi     put@            semigraphics
                cmpa    #$60
                blo     upper@
                anda    #$1F            lower case shows as inverse capitals
                bra     put@
upper@          ora     #$40
put@            sta     ,x+
                bra     moved@
back@           cmpx    #Screen
                beq     done@
                lda     #Blank
                sta     ,-x
                bra     moved@
line@           lda     #Blank
                sta     ,x+
                tfr     x,d
                bitb    #31
                bne     line@
moved@          stx     Cursor
                cmpx    #ScreenEnd
                blo     done@
                ldx     #Screen
scroll@         ldd     32,x
                std     ,x++
                cmpx    #ScreenEnd-32
                bne     scroll@
                stx     Cursor
                bsr     blank
done@           puls    d,x,pc

* POLCAT: A is a key that has gone down since the last call, or zero; Z tells which. Keeps B and X.
polcat          pshs    b,x
                ldx     #Rollover
                ldb     #$FE
column@         bsr     rows
                cmpb    #$7F
                bne     new@
                ora     #$40            SHIFT alone is no key
new@            pshs    a
                coma
                anda    ,x
                pshs    a
                lda     1,s
                sta     ,x+
                lda     ,s++
                bne     down@
                orcc    #1
                rolb
                bcs     column@
none@           ldb     #$FF
                stb     PIA0+2
                clra
                puls    b,x,pc
down@           leax    Keys-Rollover-9,x
row@            leax    8,x
                lsra
                bcc     row@
                ldb     #$FF            a joystick's button pulls a row with no column
                bsr     rows
                inca
                bne     none@
                ldb     #$7F
                bsr     rows
                bita    #$40
                bne     plain@
                leax    Shifted-Keys,x
plain@          ldb     #$FF
                stb     PIA0+2
                lda     ,x
                puls    b,x,pc

* A is the rows, low for a key that is down, of the columns that are low in B.
rows            stb     PIA0+2
                lda     PIA0
                ora     #$80
                rts

Keys            fcc     "@ABCDEFGHIJKLMNOPQRSTUVWXYZ^"
                fcb     10,8,9
                fcc     " 0123456789:;,-./"
                fcb     CR,12,3,64,189,103,4,0
Shifted         fcb     19
                fcc     "abcdefghijklmnopqrstuvwxyz_["
                fcb     21
                fcc     "] "
                fcb     0
                fcc     /!"#$%&'()*+<=>?/
                fcb     CR,92,3,19,189,103,4,0

* JOYIN: leaves the right stick's X and Y, then the left's, at Sticks. It turns the sound off. Keeps Y and U.
joyin           bsr     mute
                ldx     #Sticks
                clrb
axis@           bsr     select
                pshs    b
                ldd     #$0280          the serial line stays high; B is the DAC's bit on trial
try@            pshs    b
                eora    ,s
                sta     PIA1
                tst     PIA0
                bmi     keep@
                eora    ,s
keep@           puls    b
                lsrb
                cmpb    #2
                bne     try@
                lsra
                lsra
                sta     ,x+
                puls    b
                incb
                cmpb    #4
                bne     axis@
                rts

* Sets the multiplexer, which chooses a joystick's axis and the source of sound, to B.
select          lda     PIA0+1
                anda    #$F7
                bitb    #1
                beq     low@
                ora     #8
low@            sta     PIA0+1
                lda     PIA0+3
                anda    #$F7
                bitb    #2
                beq     high@
                ora     #8
high@           sta     PIA0+3
                rts

mute            lda     PIA1+3
                anda    #$F7
                sta     PIA1+3
                rts

unmute          lda     PIA1+3
                ora     #8
                sta     PIA1+3
                rts
