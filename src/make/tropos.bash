# Completion for bash. The subcommands and flags come from the program's own help.
_tropos() {
    local word=${COMP_WORDS[COMP_CWORD]} subcommands subcommand='' choices
    subcommands=$("$1" --help | sed -n '/^Subcommands/,$s/^  \([a-z0-9]*\) .*/\1/p')
    if ((COMP_CWORD > 1)) && grep -qxF -- "${COMP_WORDS[1]}" <<<"$subcommands"; then
        subcommand=${COMP_WORDS[1]}
    fi
    if [[ $word == -* ]]; then
        choices=$("$1" ${subcommand:+"$subcommand"} --help | sed -n 's/^  \(-[-a-z]*\).*/\1/p')
    elif ((COMP_CWORD == 1)); then
        choices=$subcommands
    fi
    mapfile -t COMPREPLY < <(
        compgen -W "${choices-}" -- "$word"
        compgen -f -- "$word"
    )
}
complete -o filenames -F _tropos tropos
