# Completion for coco in zsh.
_coco() {
    local -a found
    found=(${(f)"$(${~${(Q)words[1]}} __complete ":$PREFIX" "${(@)words[2,CURRENT-1]}" 2>/dev/null)"})
    if (( $#found )); then
        # A value follows its = with no space.
        compadd -S '' -- ${(M)found:#*=}
        compadd -- ${found:#*=}
        return 0
    else
        compset -P '[-/]*='
        _files
    fi
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _coco coco
