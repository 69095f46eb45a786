* Routines for any 6809 board. Each is tested on every input that it can have.

                org     $E000

* A = A / 10, and B = the remainder.
divide10        pshs    a
                ldb     #205            205 / 2048 is near enough to a tenth
                mul
                lsra
                lsra
                lsra
                pshs    a
                ldb     #10
                mul
                negb
                addb    1,s
                lda     ,s++
                rts

* A = the mean of A and B, rounded down.
mean            pshs    b
                adda    ,s+
                rora
                rts

* D = the magnitude of the signed number in D.
magnitude       tsta
                bpl     done@
                nega
                negb
                sbca    #0
done@           rts
