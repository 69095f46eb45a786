* Two routines that make A positive. One of them has a path that forgets its pull.

                org     $3000
abs             tsta
                bpl     done
                nega
done            rts

careless        pshs    x
                tsta
                bpl     early
                bsr     abs
                puls    x
early           rts
