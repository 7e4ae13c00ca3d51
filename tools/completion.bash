# shellcheck shell=bash
# tools/completion.c puts _sideport_words before this.

_sideport_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$current")
}

_sideport_offer_paths() { # -f for files, -d for folders
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$1" -- "$current")
}

_sideport_value() {
    local words
    words=$(_sideport_words "$command $option")
    case $option:$words in
    --rev:*) _sideport_offer "$(_sideport_words "revisions ${operands[0]-}")" ;;
    --host:*)
        _sideport_offer "$(_sideport_words hosts)"
        [ "${#COMPREPLY[@]}" -gt 0 ] || _sideport_offer_paths -f
        ;;
    --with:*) _sideport_offer "$(_sideport_words add-ons | tr ' ' '\n' | sort -u)" ;;
    --map:* | *:'<FILE'* | *:'<IMAGE>') _sideport_offer_paths -f ;;
    *:'<FOLDER>') _sideport_offer_paths -d ;;
    *:'<BOARD'*) _sideport_operand BOARD ;;
    *:'<'*) ;;
    *) _sideport_offer "$words" ;;
    esac
}

_sideport_operand() { # its name in the usage line
    case $1 in *BOARD*) _sideport_offer "$(_sideport_words boards)" ;; esac
    case $1 in *PART* | *TYPE*) _sideport_offer "$(_sideport_words parts)" ;; esac
    case $1 in '' | *TYPE* | INSTRUCTION* | NUMBER) ;; *) _sideport_offer_paths -f ;; esac
}

_sideport() {
    local current=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} option='' operands=() names i
    COMPREPLY=()
    if [[ $COMP_CWORD == 1 ]]; then
        _sideport_offer "$(_sideport_words commands) help --help --version"
        return
    elif [[ $command == help ]]; then
        _sideport_offer "$(_sideport_words commands)"
        return
    fi

    # Bash makes words of "=" and ":", as in --host=adam and --reg A=01.
    for ((i = 2; i < COMP_CWORD; i++)); do
        if [[ ${COMP_WORDS[i]} == [=:] ]]; then
            option=${option:-unlisted}
        elif [[ $option ]]; then
            option=''
        elif [[ ${COMP_WORDS[i]} != -* ]]; then
            operands+=("${COMP_WORDS[i]}")
        elif [[ $(_sideport_words "$command ${COMP_WORDS[i]}") ]]; then
            option=${COMP_WORDS[i]}
        fi
    done
    [[ $current != [=:] ]] || current='' option=${option:-unlisted}

    if [[ $option ]]; then
        _sideport_value
    elif [[ $current == -* ]]; then
        _sideport_offer "$(_sideport_words "options $command")"
    else
        read -ra names <<<"$(_sideport_words "operands $command")"
        i=${#operands[@]}
        if ((i >= ${#names[@]})) && [[ ${names[*]} == *...* ]]; then i=-1; fi
        _sideport_operand "${names[i]-}"
    fi
}

complete -F _sideport sideport
