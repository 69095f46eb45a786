* {name}: catch the falling stars. The arrow keys move the basket, and BREAK gives up.

POLCAT          equ     $A000           BASIC's vector: gives the key just pressed in A, or 0
CHROUT          equ     $A002           BASIC's vector: prints A
CLS             equ     $A928
PRINTD          equ     $BDCC           prints D in decimal
TIMER           equ     $0112           counts 60 times a second
SCREEN          equ     $0400
WIDTH           equ     32
FLOOR           equ     SCREEN+15*WIDTH

LEFT            equ     8
RIGHT           equ     9
BREAK           equ     3
CR              equ     13

BLANK           equ     $60
STAR            equ     $6A
BASKET          equ     $BF             a red block

                org     $3F00
start           jsr     CLS
                clr     score
                lda     #3
                sta     lives
                lda     #WIDTH/2
                sta     basket
                sta     seed
                bsr     newstar

mainloop        bsr     draw
drawn           bsr     wait
                bsr     erase
                jsr     [POLCAT]
                cmpa    #BREAK
                beq     over
                bsr     steer
                lbsr    fall
                tst     lives
                bne     mainloop

over            jsr     CLS
                ldx     #farewell
print@          lda     ,x+
                beq     score@
                jsr     [CHROUT]
                bra     print@
score@          ldb     score
                jsr     PRINTD
                lda     #CR
                jmp     [CHROUT]

* Puts a star in the top row, in the next column of a sequence that visits them all.
newstar         lda     seed
                ldb     #13
                mul
                addb    #7
                andb    #WIDTH-1
                stb     seed
                ldx     #SCREEN
                abx
                stx     star
                rts

* Draws or erases the star and the basket.
draw            ldd     #STAR*256+BASKET
                bra     plot
erase           ldd     #BLANK*256+BLANK
plot            sta     [star]
                ldx     #FLOOR
                lda     basket
                stb     a,x
                rts

* Waits for a tenth of a second.
wait            lda     TIMER+1
                adda    #6
tick@           cmpa    TIMER+1
                bne     tick@
                rts

* Moves the basket for the key in A.
steer           ldb     basket
                cmpa    #LEFT
                bne     right@
                decb
right@          cmpa    #RIGHT
                bne     keep@
                incb
keep@           andb    #WIDTH-1
                stb     basket
                rts

* Moves the star down a row. At the floor it is caught or lost, and another appears.
fall            ldd     star
                addd    #WIDTH
                std     star
                subd    #FLOOR
                blo     done@
                cmpb    basket
                bne     lost@
                inc     score
                bra     newstar
lost@           dec     lives
                bra     newstar
done@           rts

farewell        fcn     "GAME OVER. YOU CAUGHT "

score           rmb     1
lives           rmb     1
basket          rmb     1               its column
seed            rmb     1
star            rmb     2               its address on the screen

                end     start
