# Completion for coco in bash.
_coco() {
    local typed=${COMP_WORDS[COMP_CWORD]} earlier=() word program
    # bash splits --cpu=6309 into three words.
    [[ $typed == = ]] && typed=
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == = ]] || earlier+=("$word")
    done
    # Without -r, this takes the backslashes out of the path as typed.
    read program <<< "$1"
    [[ $program == '~/'* ]] && program=$HOME${program:1}
    COMPREPLY=()
    while IFS= read -r word; do
        COMPREPLY+=("$word")
    done < <("$program" __complete ":$typed" "${earlier[@]}" 2>/dev/null)
    # A value follows its = with no space. bash 3 has no compopt.
    [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null
}
complete -o default -F _coco coco
