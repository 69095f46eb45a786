                use     os9.d
                mod     end,name,$40,$80,name,0
name            fcs     "table"
                emod
end             equ     *
