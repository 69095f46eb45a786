                use     os9.d
                mod     end,name,$11,$81,start,256
name            fcs     "fault"
                fcb     3
start           os9     F$ID
                lda     ,u
                beq     exit
exit            os9     F$Exit
                emod
end             equ     *
