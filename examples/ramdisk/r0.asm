* The descriptor of the device /R0, which ties its name to RBF and the RamDisk driver.

                use     os9.d

                mod     moduleSize,name,Devic+Objct,ReEnt,manager,driver
                fcb     DIR.+SHARE.+PEXEC.+PWRIT.+PREAD.+EXEC.+UPDAT.
                fcb     0,0,0           its port, of which it has none
                fcb     name-options
options         fcb     DT.RBF
                fcb     0               the drive's number
                fcb     0               step rate
                fcb     $80             a hard disk, so that `format` takes this shape as it is
                fcb     0               density
                fdb     2               cylinders
                fcb     1               sides
                fcb     1               writes are not verified
                fdb     10              sectors on a track
                fdb     10              and on track 0
                fcb     1               interleave
                fcb     1               sectors that a file grows by
name            fcs     "R0"
manager         fcs     "RBF"
driver          fcs     "RamDisk"
                emod
moduleSize      equ     *
