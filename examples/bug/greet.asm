* hello.asm with a bug that LWTOOLS lets through.    coco run --check greet.asm

                use     os9.d

                section __os9
stack           equ     256             room for the stack and the arguments
                endsection

                section code
                export  __start
__start         ldx     #greeting
                ldy     #length
                lda     #1              standard output
                os9     I$WritLn
                bcs     exit            B holds the error
                clrb
exit            os9     F$Exit

greeting        fcc     "Hello from OS-9!"
                fcb     C$CR
length          equ     *-greeting
                endsection
