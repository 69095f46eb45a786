* Part of firmware.asm: reads track 34 of drive 0, or else of DriveWire's drive 0, and enters it.

boot            ldx     #BootTrack+18*256-1
                lbsr    isram
                lbne    small

                lda     #Drive0
                sta     DSKREG
                lda     #$D0            force interrupt, so that the status shows the index hole
                lbsr    command
                ldu     #dskcon
                ldx     #20000          two turns
index@          lda     FDC
                bita    #2
                bne     turning
                leax    -1,x
                bne     index@
                ldx     #NoDisk
server          cmpu    #dskcon
                bne     fail
                ldu     #dwsector
                lda     BECKER          zero only if there is a port
                bne     fail
turning         ldd     #0              restore drive 0
                std     DiskBlock
                lbsr    dskcon
                ldd     #34*256+1
                std     DiskBlock+2
                lda     #2
                sta     DiskBlock
                ldx     #BootTrack
sector@         stx     DiskBlock+4
                jsr     ,u
                lda     DiskBlock+6
                bne     unreadable
                leax    256,x
                inc     DiskBlock+3
                cmpx    #BootTrack+18*256
                bne     sector@

                ldx     #NoSystem
                ldd     BootTrack
                cmpd    #$4F53          "OS"
                bne     server
                bsr     suits
                bne     fail
                jmp     BootTrack+2

unreadable      ldx     #Unreadable
                bra     server
small           ldx     #TooSmall
fail            clr     DSKREG
                lds     #Screen
                pshs    x
                lbsr    cls
                ldx     #CannotBoot
                lbsr    print
                puls    x
                lbsr    print
                ldx     #Retry
                lbsr    print
key@            lbsr    polcat
                beq     key@
                lbsr    cls
                lbra    boot

* Z set if the machine has what the boot track needs; otherwise X is the reason.
suits           ldb     #1
                fdb     $104F           CLRD on a 6309, CLRA on a 6809
                tstb
                beq     cpu@
                ldd     #$113D          LDMD
                bsr     mentions
                ldx     #Needs6309
                bcs     no@
cpu@
                ifndef  COCO3
                ldd     #MMU
                bsr     mentions
                ldx     #NeedsCoco3
                bcs     no@
                ldd     #SAM+31         a system that turns the ROMs off needs RAM in their place
                bsr     mentions
                bcc     yes@
                clr     PIA0+2
                lda     PIA1+2
                com     PIA0+2
                ldx     #TooSmall
                bita    #4
                rts
                endc
yes@            clra
                rts
no@             andcc   #$FB
                rts

* C set if the word in D is in the boot track's start-up code.
mentions        ldx     #BootTrack
next@           cmpd    ,x+
                beq     found@
                cmpx    #BootTrack+$100
                bne     next@
                rts
found@          coma
                rts

* Z set if there is RAM at X.
isram           lda     ,x
                coma
                sta     ,x
                cmpa    ,x
                rts

CannotBoot      fcc     "COCO6809 CANNOT BOOT:"
                fcb     CR,CR,0
NoDisk          fcn     "THERE IS NO DISK IN DRIVE 0."
Unreadable      fcn     "TRACK 34 CANNOT BE READ."
NoSystem        fcn     "THE DISK HAS NO BOOT TRACK."
TooSmall        fcn     "THE DISK NEEDS 64K OF RAM."
Needs6309       fcn     "THE DISK NEEDS A 6309."
NeedsCoco3      fcn     "THE DISK NEEDS A COCO 3."
Retry           fcb     CR,CR
                fcn     "PRESS A KEY TO TRY AGAIN."
