* Reads the sector after the last of /R0, and exits with the error.
* RBF would not ask the driver for it, so sector 0 is first made to claim one sector too many.

                use     os9.d

                mod     moduleSize,name,Prgrm+Objct,ReEnt,start,1024
name            fcs     "Beyond"
device          fcs     "/R0@"
claimed         fcb     0,0,21          DD.TOT

start           bsr     open            this path keeps the device attached
                pshs    a
                bsr     open
                leax    claimed,pcr
                ldy     #3
                os9     I$Write
                bcs     leave
                os9     I$Close
                bcs     leave
                puls    a
                leax    ,u
                os9     I$Read          the driver takes the size from sector 0 when it reads it
                bcs     leave
                bsr     open
                pshs    u
                ldx     #0
                ldu     #20*256
                os9     I$Seek
                puls    x
                bcs     leave
                ldy     #256
                os9     I$Read
                bcs     leave
                clrb
leave           os9     F$Exit

open            leax    device,pcr
                lda     #UPDAT.
                os9     I$Open
                bcs     leave
                rts

                emod
moduleSize      equ     *
