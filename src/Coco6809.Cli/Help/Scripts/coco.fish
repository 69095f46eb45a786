# Completion for coco in fish.
function __coco_suggest
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    string match -q '~/*' -- $words[1]; and set words[1] $HOME(string sub -s 2 -- $words[1])
    $words[1] __complete ":$typed" $words[2..-1] 2>/dev/null
end
complete -c coco -f -n 'count (__coco_suggest) >/dev/null' -a '(__coco_suggest)'
