* A RAM disk: a device driver for RBF that keeps its sectors in the system's memory.
* It is as large as its descriptor says, and lasts while the device is attached.

                use     os9.d

IT.CYL          equ     $17             in the descriptor: cylinders
IT.SCT          equ     $1B             and sectors on each
V.NDRV          equ     6
DRVBEG          equ     $0F             RBF keeps a table here for each drive
DRVMEM          equ     $26
DD.SIZ          equ     21              how much of sector 0 goes into that table

                mod     moduleSize,name,Drivr+Objct,ReEnt,entries,storageSize

                org     DRVBEG+DRVMEM
memory          rmb     2               where sector 0 is
sectors         rmb     1
storageSize     equ     .

                fcb     DIR.+SHARE.+PEXEC.+PWRIT.+PREAD.+EXEC.+UPDAT.
name            fcs     "RamDisk"
                fcb     1

* Each is entered with U at the storage. Y is at the path's descriptor, or for Init at the device's.
entries         lbra    init
                lbra    read
                lbra    write
                lbra    unknown         GetStt
                lbra    setStatus
                lbra    term

init            inc     V.NDRV,u
                lda     IT.CYL+1,y
                ldb     IT.SCT+1,y
                mul
                stb     DRVBEG+2,u      the size, until sector 0 gives it
                stb     sectors,u
                tfr     b,a
                clrb
                leax    ,u
                os9     F$SRqMem
                exg     x,u
                bcs     leave
                stx     memory,u
                leay    d,x
                pshs    y
wipe@           clr     ,x+
                cmpx    ,s
                bne     wipe@
                leas    2,s
done            clrb
leave           rts

* B and X are the sector's number.
read            bsr     locate
                bcs     leave
                pshs    x,u
                ldu     PD.BUF,y
                clrb
                bsr     copy
                puls    x,u
                cmpx    memory,u
                bne     done
                leau    DRVBEG,u
                ldb     #DD.SIZ
                bra     copy

write           bsr     locate
                bcs     leave
                leau    ,x
                ldx     PD.BUF,y
                clrb
* Copies B bytes from X to U. 0 stands for 256.
copy            lda     ,x+
                sta     ,u+
                decb
                bne     copy
                bra     done

* Turns the sector's number into its address, in X.
locate          tstb
                bne     noSector
                tfr     x,d
                tsta
                bne     noSector
                cmpb    sectors,u
                bhs     noSector
                exg     a,b
                addd    memory,u
                tfr     d,x
                bra     done

* `format` restores the head and writes each track, and neither takes any work here.
setStatus       ldx     PD.RGS,y
                ldb     R$B,x
                cmpb    #SS.Reset
                beq     done
                cmpb    #SS.WTrk
                beq     done
unknown         ldb     #E$UnkSvc
                bra     fail
noSector        ldb     #E$Sect
fail            orcc    #Carry
                rts

* IOMan also calls this after an Init that has failed.
term            lda     sectors,u
                clrb
                ldu     memory,u
                beq     done
                os9     F$SRtMem
                rts

                emod
moduleSize      equ     *
