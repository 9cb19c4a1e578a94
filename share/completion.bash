# shellcheck shell=bash
# Bash completion for the aledg tools. Commands, options and cases come from the tools themselves.

_aledg() {
    local tool=$1 word=$2 previous=$3 commands words=''
    local -a command=("$tool")
    commands=$("$tool" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p')
    if [[ -n $commands ]] && ((COMP_CWORD > 1)); then command+=("${COMP_WORDS[1]}"); fi

    if [[ $word == -* ]]; then
        words=$("${command[@]}" --help 2>/dev/null |
            sed -n 's/^  \(-., \|    \)\(--[a-z0-9-]*\).*/\2/p')
        words=${words:---help --version}
    elif ((COMP_CWORD == 1)) && [[ -n $commands ]]; then
        words=$commands
    elif [[ $tool == *aledg-run && ($COMP_CWORD == 1 || $previous == --show) ]]; then
        words=$("$tool" --list 2>/dev/null | cut -f 1)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")

    # A case may also be a file. With no match at all, bash offers files by itself.
    if [[ $tool == *aledg-run && $COMP_CWORD == 1 && $word != -* ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
    fi
}

complete -o default -F _aledg aledg-{mesh,part,run,err,energy,force,flux,surface,probe,mean,log,plot,vtk}
