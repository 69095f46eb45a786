                use     os9.d
                mod     end,name,$11,$81,start,256
name            fcs     "crash"
                fcb     3
start           nop
                fcb     $14
                emod
end             equ     *
