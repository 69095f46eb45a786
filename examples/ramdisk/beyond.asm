* Reads the sector after the last of /R0, and exits with the error.

                use     os9.d

                mod     moduleSize,name,Prgrm+Objct,ReEnt,start,1024
name            fcs     "Beyond"
device          fcs     "/R0@"

start           leax    device,pcr
                lda     #READ.
                os9     I$Open
                bcs     leave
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

                emod
moduleSize      equ     *
