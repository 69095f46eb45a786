# Completion for coco in fish.
function __coco_suggest
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    $words[1] __complete ":$typed" $words[2..-1] 2>/dev/null
end
complete -c coco -f -n 'count (__coco_suggest) >/dev/null' -a '(__coco_suggest)'
