* Firmware for the Color Computer: 16K at $8000, or 32K with -DCOCO3. -DDISKROM adds 16K for the disk controller.
* It sets the machine up as BASIC would, then starts a cartridge, or boots drive 0 as the DOS command does,
* or says why it cannot. Of BASIC it has only the routines that programs call, each at BASIC's address.

PIA0            equ     $FF00
PIA1            equ     $FF20
DSKREG          equ     $FF40
BECKER          equ     $FF41           status, data
FDC             equ     $FF48           command and status, track, sector, data
INIT0           equ     $FF90
VMODE           equ     $FF98
MMU             equ     $FFA0
PALETTE         equ     $FFB0
SAM             equ     $FFC0           a pair of addresses for each bit: clear, set

* Variables, where BASIC keeps them.
ValueType       equ     $06
Fac             equ     $4F             exponent, four bytes of mantissa, sign
BlockType       equ     $7C
BlockLength     equ     $7D
BlockAddress    equ     $7E
BlockSum        equ     $80
TapeError       equ     $81
Cursor          equ     $88
DiskBlock       equ     $EA             operation, drive, track, sector, buffer, status
Jumps           equ     $0100           SWI3, SWI2, SWI, NMI, IRQ, FIRQ
Timer           equ     $0112
Seed            equ     $0116
Rollover        equ     $0152           the rows of each column at the last scan
Sticks          equ     $015A
Tracks          equ     $097E           where each drive's head is
Screen          equ     $0400
ScreenEnd       equ     Screen+32*16
BootTrack       equ     $2600

Drive0          equ     $09             and the motor
Density         equ     $20             also lets the controller raise NMI
HaltEnable      equ     $80
CR              equ     $0D
Blank           equ     $60

* This opcode stops either CPU. It fills the ROM, so that the emulator can report a call to what is not here.
Gap             equ     $15

at              macro
                fill    Gap,\1-*
                endm

entry           macro
                at      \1
                jmp     \2
                endm

* The code lies where Extended BASIC has EDIT, RENUM and DLOAD, which no program calls.
                org     $8000
                at      $8540
                include "boot.asm"
                include "console.asm"
                include "disk.asm"
                include "numbers.asm"
                include "tape.asm"

* Programs tell a CoCo 3 by this address in its reset vector.
                at      $8C1B
reset           orcc    #$50
                ldx     #PIA0
                clr     1,x
                clr     3,x
                clr     ,x              keyboard rows in
                ldd     #$FF34
                sta     2,x             columns out
                stb     1,x
                stb     3,x
                sta     2,x
                ldx     #PIA1
                clr     1,x
                clr     3,x
                ldd     #$FEF8
                sta     ,x              DAC and serial out
                stb     2,x             VDG mode out
                ldd     #$0234
                stb     1,x
                stb     3,x
                sta     ,x
                clr     2,x
                clr     DSKREG

                ldx     #SAM
clear@          sta     ,x++
                cmpx    #SAM+32
                bne     clear@
                sta     SAM+9           text at $0400

                ifdef   COCO3
                ldx     #MMU
                lda     #$38
map@            sta     8,x
                sta     ,x+
                inca
                cmpa    #$40
                bne     map@
                ldu     #colours
                ldx     #PALETTE
colour@         ldd     ,u++
                std     ,x++
                cmpx    #PALETTE+16
                bne     colour@
                ldx     #VMODE
video@          ldd     ,u++
                std     ,x++
                cmpx    #VMODE+8
                bne     video@
                ldd     #$CC00          CoCo 2 video, MMU, constant page, disk registers; task 0
                std     INIT0
                ldu     #constant
                ldx     #$FEED
entry@          lda     ,u+
                sta     ,x+
                cmpx    #$FF00
                bne     entry@
                else
* The size line is low for 4K chips, high for 16K ones, and follows the keyboard's columns for 64K ones.
                ldb     #4
                bitb    PIA1+2
                beq     sized@
                ldx     #SAM+27
                clr     PIA0+2
                bitb    PIA1+2
                bne     size@
                leax    2,x
size@           sta     ,x
                com     PIA0+2
sized@
                endc

                lds     #Screen
                ldu     #vectors
                ldx     #Jumps
jump@           ldd     ,u++
                std     ,x++
                cmpx    #Seed+4
                bne     jump@
                ldx     #Rollover
                ldd     #$FFFF
up@             std     ,x++
                cmpx    #Rollover+8
                bne     up@
                lbsr    cls
                lda     #$35            the field interrupt
                sta     PIA0+3

                lda     PIA1+3          a cartridge that wants to start keeps pulsing CART
                lbmi    $C000

                ifdef   COCO3
* Programs for the CoCo 3 expect RAM at every address, so move there.
                ldu     #move
                ldx     #BootTrack
code@           lda     ,u+
                sta     ,x+
                cmpu    #moved
                bne     code@
                ldu     #$8000
                sta     SAM+25
                jsr     BootTrack
                sta     SAM+24
                endc
                ldx     #100
                jmp     ready

irq             lda     PIA0+3
                bpl     return
                lda     PIA0+2
                ldx     Timer
                leax    1,x
                stx     Timer
return          rti

vectors         fill    $3B,9           RTI
                jmp     return
                jmp     irq
                jmp     return
                fdb     0,0,$4FC7,$5259 the timer and the seed

                ifdef   COCO3
move            sta     SAM+30
                pulu    d,x,y
                sta     SAM+31
                std     -6,u
                stx     -4,u
                sty     -2,u
                cmpu    #$FE00
                blo     move
                rts
moved
colours         fcb     $12,$36,$09,$24,$3F,$1B,$2D,$26,$00,$12,$00,$3F,$00,$12,$00,$26
                fcb     $00,$00,$00,$00,$0F,$E0,$00,$00 $FF98 on: the screen is in the top 64K

hop             macro
                fcb     $16             LBRA, as it will stand at the first address
                fdb     (Jumps+\2-\1-3)&$FFFF
                endm

constant        fcb     $55
                hop     $FEEE,0
                hop     $FEF1,3
                hop     $FEF4,15
                hop     $FEF7,12
                hop     $FEFA,6
                hop     $FEFD,9
                endc

                at      $A000
                fdb     $A1CB,$A282,$A77C,$A70B,$A7F4,$A9DE,$A7D8

* The emulator knows these two addresses. It finds the machine in the loop when it has a program to load.
                at      $A013
idle            bra     idle
ready           leax    -1,x
                bne     ready
                jmp     boot

                entry   $A027,reset
                entry   $A1C1,polcat    its address in Color BASIC 1.0 and 1.1
                entry   $A1CB,polcat
                entry   $A282,chrout
                at      $A42D           closes a file, and none can be open
                rts
                entry   $A70B,blkin
                entry   $A77C,csrdon
                entry   $A7D8,wrtldr
                entry   $A7E9,motoroff
                entry   $A7F4,blkout
                entry   $A928,cls
                at      $A974
                bra     mute@
                jmp     unmute
mute@           jmp     mute
                entry   $A9A2,select
                entry   $A9DE,joyin
                entry   $B3ED,intcnv
                entry   $B4F4,givabf
                entry   $BDCC,printd
                entry   $BF1F,rnd

                ifdef   COCO3
                at      $FFF0
                fdb     0,$FEEE,$FEF1,$FEF4,$FEF7,$FEFA,$FEFD,reset
                else
                at      $BFF0
                fdb     0,Jumps,Jumps+3,Jumps+15,Jumps+12,Jumps+6,Jumps+9,$A027
                endc

                ifdef   DISKROM
                org     $C000
                fcc     "DK"
                at      $C004
                fdb     $D75F,DiskBlock
                entry   $D66C,dskcon    its address in Disk BASIC 1.0
                entry   $D75F,dskcon
                at      $D93F           HDB-DOS's vectors
                fdb     dwread,dwwrite
                at      $FFFF
                fcb     Gap
                endc
