#compdef tropos
# Completion for zsh. The subcommands and flags come from the program's own help.
local -a subcommands flags subcommand
subcommands=(${(f)"$(tropos --help | sed -n '/^Subcommands/,$s/^  \([a-z0-9]*\)  *\(.*\)/\1:\2/p')"})
(( CURRENT > 2 && ${subcommands[(I)${(b)words[2]}:*]} )) && subcommand=($words[2])
if [[ $PREFIX == -* ]]; then
    flags=(${(f)"$(tropos $subcommand --help | sed -n 's/^  \(-[-a-z]*\).*/\1/p')"})
    compadd -a flags
else
    (( CURRENT == 2 )) && _describe subcommand subcommands
    _files
fi
