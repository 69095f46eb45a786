SHIFT           equ     1
