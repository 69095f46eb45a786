* A ROM that shows scenes one after another, each for five fields. 16K, or 32K with -DCOCO3.
* The scenes are to be put at $8200. U points to the one that is showing, and DP counts its fields down.
* A scene is pairs of bytes, done at each field sync, and then $FF. A pair writes its second byte to $FFxx, except:
*   01 N waits for N lines    02 N sets the SAM's mode    03 N sets the SAM's start address
* RAM is random. Fonts differ, but not in the letter H. So -DFILL=1 has only semigraphics, H and inverse spaces, and
* -DFILL=2 only H with attributes.
                org     $8000
reset           orcc    #$50
                ifdef   COCO3
                ldx     #$FFA0
                lda     #$38
map@            sta     ,x+
                inca
                cmpa    #$40
                bne     map@
                lda     #$C2
                sta     $FF90
                ldx     #$FFB0
                lda     #5
colour@         sta     ,x+
                adda    #7
                cmpx    #$FFC0
                bne     colour@
                else
                sta     $FFDD
                endc
                clr     $FF23
                ldd     #$F834
                sta     $FF22
                stb     $FF23
                stb     $FF01
                stb     $FF03

                ldy     #1
                lda     #$30
block           tfr     a,dp
                ifdef   COCO3
                sta     $FFA0
                endc
                ldx     #0
byte            tfr     y,d
                lsra
                rorb
                bcc     next@
                eora    #$B4
next@           tfr     d,y
                ldb     #157
                mul
                ifeq    FILL-1
                tstb
                bmi     keep@
                andb    #$40
                beq     space@
                ldb     #'H^$20
space@          eorb    #$20
keep@
                endc
                ifeq    FILL-2
                lda     #'H
                sta     ,x+
                andb    #$7F
                endc
                stb     ,x+
                ifdef   COCO3
                cmpx    #$2000
                bne     byte
                tfr     dp,a
                inca
                cmpa    #$3C
                bne     block
                else
                cmpx    #$8000
                bne     byte
                endc

                ldu     #$8200
scene           lda     #6
field           deca
                tfr     a,dp
                lda     $FF02
sync@           lda     $FF03
                bpl     sync@
                leay    ,u
pair            ldd     ,y++
                ldx     #$FF00
                cmpa    #$FF
                beq     done
                cmpa    #2
                blo     lines
                beq     mode
                cmpa    #3
                beq     start
                exg     a,b
                abx
                sta     ,x
                bra     pair
lines           lda     $FF00
wait@           lda     $FF01
                bpl     wait@
                decb
                bne     lines
                bra     pair
mode            ldx     #$FFC0
                lda     #3
                bra     bit
start           ldx     #$FFC6
                lda     #7
bit             lsrb
                bcs     set@
                sta     ,x++
                bra     more@
set@            sta     1,x
                leax    2,x
more@           deca
                bne     bit
                bra     pair
done            tfr     dp,a
                cmpa    #1
                bne     field
                leau    -1,y
                bra     scene

                ifdef   COCO3
                fill    $FF,$FFFE-*
                else
                fill    $FF,$BFFE-*
                endc
                fdb     reset
