* Wall: keep the ball in play. The arrow keys move the bat. For Disk BASIC's LOADM.

POLCAT          equ     $A000           BASIC's vector: gives the key just pressed in A, or 0
CHROUT          equ     $A002           BASIC's vector: prints A
CLS             equ     $A928
PRINTD          equ     $BDCC           prints D in decimal
TIMER           equ     $0112           counts the frames
ROWS            equ     $FF00           the keyboard's rows, low for a key that is down
COLUMNS         equ     $FF02
SCREEN          equ     $0400
WIDTH           equ     32
FLOOR           equ     15
BATSIZE         equ     5

BLACK           equ     $80
YELLOW          equ     $9F
BLUE            equ     $AF

                org     $3F00
start           jsr     CLS
                ldx     #title
                bsr     print
key@            jsr     [POLCAT]
                beq     key@
                ldx     #SCREEN
                lda     #BLACK
clear@          sta     ,x+
                cmpx    #SCREEN+16*WIDTH
                bne     clear@

mainloop        lda     TIMER+1
wait@           cmpa    TIMER+1
                beq     wait@
frame           ldd     #BLACK*256+BLACK
                bsr     draw
                bsr     steer
                bsr     move
                bcs     over
                ldd     #YELLOW*256+BLUE
                bsr     draw
drawn           bra     mainloop

over            jsr     CLS
                ldx     #farewell
                bsr     print
                clra
                ldb     score
                jmp     PRINTD

* Prints the text at X, which ends with a zero.
next@           jsr     [CHROUT]
print           lda     ,x+
                bne     next@
                rts

* Draws the ball in the colour A, and the bat in B.
draw            pshs    d
                lda     bally
                ldb     #WIDTH
                mul
                addb    ballx
                addd    #SCREEN
                tfr     d,x
                puls    a
                sta     ,x
                ldx     #SCREEN+FLOOR*WIDTH
                ldb     bat
                abx
                puls    a
                ldb     #BATSIZE
cell@           sta     ,x+
                decb
                bne     cell@
                rts

* Moves the bat while an arrow key is down.
steer           ldb     bat
                beq     right@
                lda     #$DF            the left arrow's column
                bsr     arrow
                bne     right@
                dec     bat
right@          cmpb    #WIDTH-BATSIZE
                beq     done@
                lda     #$BF            the right arrow's column
                bsr     arrow
                bne     done@
                inc     bat
done@           rts

arrow           sta     COLUMNS
                lda     ROWS
                bita    #8
                rts

* Moves the ball in every fourth frame. Sets the carry if the bat misses it.
move            dec     pause
                bne     safe@
                lda     #4
                sta     pause
                lda     ballx
                adda    stepx
                sta     ballx
                deca
                cmpa    #WIDTH-2
                blo     down@
                neg     stepx
down@           ldb     bally
                addb    stepy
                stb     bally
                beq     turn@
                cmpb    #FLOOR-1
                bne     safe@
                lda     ballx
                suba    bat
                adda    #-BATSIZE       carries unless the ball is over the bat
                bcs     done@
                inc     score
turn@           neg     stepy
safe@           andcc   #$FE
done@           rts

title           fcn     "WALL. PRESS A KEY"
farewell        fcn     "GAME OVER. SCORE "
score           fcb     0
bat             fcb     13
ballx           fcb     10
bally           fcb     0
stepx           fcb     1
stepy           fcb     1
pause           fcb     4

                end     start
