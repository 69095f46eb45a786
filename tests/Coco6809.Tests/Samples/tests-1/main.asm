* Copies a line of input to the output, to the errors and to the file `copy`, and exits with STATUS.

                use     os9.d
                use     shift.inc

                section __os9
stack           equ     300
edition         equ     7
                fcn     "sample"
                endsection

                section bss
line            rmb     40
total           rmb     2
                endsection

                section code
                export  __start
__start         leax    ignore,pcr
                os9     F$Icpt
                leax    line,u
                ldy     #40
                clra
                os9     I$ReadLn
                bcs     exit
                lda     #1
                os9     I$WritLn
                bcs     exit
                inca
                os9     I$WritLn
                leax    name,pcr
                ldd     #$021B
                os9     I$Create
                leax    line,u
                os9     I$WritLn
                ldb     #STATUS+SHIFT
exit            os9     F$Exit
ignore          rti

* Adds the word on the stack and the byte at X to `total`, and returns twice the sum in D.
sum             clra
                ldb     ,x+
                addd    2,s
                addd    total,u
                std     total,u
                lbra    double

name            fcs     "copy"
                endsection
