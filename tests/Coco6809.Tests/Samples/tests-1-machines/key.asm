* Shows a prompt, waits for a key and keeps it.
        org     $3000
start   lda     #'?
        jsr     [$A002]
wait    jsr     [$A000]
        beq     wait
        sta     key
kept    rts
key     fcb     0
        end     start
