* Part of firmware.asm: sectors from a floppy drive and from DriveWire.

* DSKCON: does the operation in DiskBlock: 0 restores, 2 reads a sector and 3 writes one. Keeps every register.
* The status is the controller's error bits, or $80 if the drive has no disk.
dskcon          pshs    cc,d,x,y,u
                orcc    #$50
                ldu     #FDC
                clr     DiskBlock+6
                lda     DiskBlock
                deca
                beq     done@
                bmi     restore@
                bsr     transfer
                bitb    #$10            the head may not have been where Tracks says
                beq     result@
                bsr     restore
                bsr     transfer
result@         stb     DiskBlock+6
                bra     done@
restore@        bsr     restore
done@           clr     DSKREG
                puls    cc,d,x,y,u,pc

restore         bsr     drive
                clr     ,x
                clra
* Gives the controller the command in A and waits for its end.
command         sta     FDC
                exg     a,a             the status takes some microseconds to show
                exg     a,a
busy@           lda     FDC
                lsra
                bcs     busy@
                rts

* Selects the drive. B is the value in DSKREG, and X points to the drive's place in Tracks.
drive           lda     DiskBlock+1
                anda    #3
                ldx     #Selects
                ldb     a,x
                stb     DSKREG
                ldx     #Tracks
                leax    a,x
                rts

Selects         fcb     $09,$0A,$0C,$48 each with the motor

* Moves a sector, and gives the status in B.
transfer        bsr     drive
                lda     ,x
                sta     1,u
                lda     DiskBlock+2
                sta     ,x
                sta     3,u
                lda     #$10            seek
                bsr     command
                lda     DiskBlock+3
                sta     2,u
                orb     #Density
                stb     DSKREG
                orb     #HaltEnable
                ldx     DiskBlock+4
                leay    256,x
                pshs    y
                ldy     #0
                lda     DiskBlock
                cmpa    #3
                beq     write@
                lda     #$80            read sector
                sta     ,u
                lda     #2
ask@            bita    ,u
                bne     read@
                leay    -1,y
                bne     ask@
                bra     late@
read@           lda     3,u
                stb     DSKREG          HALT takes hold after one more instruction
                sta     ,x+
                cmpx    ,s
                bne     read@
                bra     end@
write@          lda     #$A0            write sector
                sta     ,u
                lda     #2
offer@          bita    ,u
                bne     byte@
                leay    -1,y
                bne     offer@
late@           ldb     ,u
                bitb    #1
                beq     status@
                ldd     #$D080          force interrupt; not ready
                sta     ,u
                puls    y,pc
byte@           lda     ,x+
                sta     3,u
                stb     DSKREG
                cmpx    ,s
                bne     byte@
end@            ldb     ,u
                bitb    #1
                bne     end@
status@         andb    #$7C
                puls    y,pc

* Reads the sector in DiskBlock from DriveWire's drive 0. Keeps X and U.
dwsector        pshs    x
                lda     DiskBlock+2
                ldb     #18
                mul
                addb    DiskBlock+3
                adca    #0
                subd    #1
                pshs    d
                clr     ,-s
                ldd     #$D200          OP_READEX
                pshs    d
                leax    ,s
                ldy     #5
                bsr     dwwrite
                ldx     DiskBlock+4
                ldy     #256
                bsr     dwread
                bne     failed@
                sty     ,s
                leax    ,s
                ldy     #2
                bsr     dwwrite
                ldx     #DiskBlock+6
                ldy     #1
                bsr     dwread
                beq     done@
failed@         lda     #$80
                sta     DiskBlock+6
done@           leas    5,s
                puls    x,pc

* HDB-DOS's DWWrite, on the Becker port: sends Y bytes from X. Leaves X after them.
dwwrite         pshs    cc,a
                lda     BECKER
                bita    #$FD            with no port, the data register would be DSKREG
                bne     done@
next@           lda     ,x+
                sta     BECKER+1
                leay    -1,y
                bne     next@
done@           puls    cc,a,pc

* HDB-DOS's DWRead: receives Y bytes at X. Z is set if all came, and Y is their sum. Keeps X and U.
dwread          pshs    x,u
                leau    ,x
                ldx     #0
next@           pshs    x
                ldx     #0
wait@           ldb     BECKER
                cmpb    #2
                beq     byte@
                leax    -1,x
                bne     wait@
                puls    y
                andcc   #$FA
                puls    x,u,pc
byte@           puls    x
                ldb     BECKER+1
                stb     ,u+
                abx
                leay    -1,y
                bne     next@
                leay    ,x
                clra
                puls    x,u,pc
