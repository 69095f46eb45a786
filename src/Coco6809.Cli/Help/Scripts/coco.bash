# Completion for coco in bash.
_coco() {
    local typed=${COMP_WORDS[COMP_CWORD]} earlier=() word
    # bash splits --cpu=6309 into three words.
    [[ $typed == = ]] && typed=
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == = ]] || earlier+=("$word")
    done
    COMPREPLY=()
    while IFS= read -r word; do
        COMPREPLY+=("$word")
    done < <("${1/#\~/$HOME}" __complete ":$typed" "${earlier[@]}" 2>/dev/null)
}
complete -o default -F _coco coco
