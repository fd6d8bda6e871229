# shellcheck shell=bash
# Compares the lines that a page shows (the array `shown`) with those that a command printed (`printed`).
declare -a shown printed
varying_number='~[0-9]([0-9.,]*[0-9])?( [mb]illion)?'

# Sets `squeezed` to a line without what depends on the widths of columns.
squeeze() {
    local words
    read -ra words <<<"$1"
    squeezed=${words[*]}
    while [[ $squeezed == *----* ]]; do squeezed=${squeezed//----/---}; done
}

# Fills `score`: at i * width + j, the most lines of shown[i..] that match lines of printed[j..] in order.
# Fills `fits` likewise, with whether shown[i..] accounts for all of printed[j..].
align() {
    local i j at pattern special plain=() rows=${#shown[@]} columns=${#printed[@]}
    width=$((columns + 1)) score=() fits=() same=()
    for ((j = 0; j < columns; j++)); do squeeze "${printed[j]}" && plain[j]=$squeezed; done
    fits[rows * width + columns]=1
    for ((i = rows - 1; i >= 0; i--)); do
        squeeze "${shown[i]}"
        pattern=$squeezed
        for special in "\\" '*' '?' '[' '('; do pattern=${pattern//"$special"/"\\$special"}; done
        pattern=${pattern//.../*}
        while [[ $pattern =~ $varying_number ]]; do pattern=${pattern/"${BASH_REMATCH[0]}"/[0-9]*}; done
        for ((j = columns; j >= 0; j--)); do
            at=$((i * width + j))
            # shellcheck disable=SC2053 # the right side is a pattern
            if [[ $squeezed == ... ]]; then
                fits[at]=$((fits[at + width] || (j < columns && fits[at + 1])))
            elif ((j < columns)) && [[ ${plain[j]} == $pattern ]]; then
                same[at]=1 fits[at]=$((fits[at + width + 1])) score[at]=$((score[at + width + 1] + 1))
            fi
            if ((score[at + width] > score[at])); then score[at]=${score[at + width]}; fi
            if ((j < columns && score[at + 1] > score[at])); then score[at]=${score[at + 1]}; fi
        done
    done
}

outputs_agree() {
    align
    ((fits[0]))
}

# renew_gap I END_I J END_J: prints what replaces shown[I..END_I), none of which matches printed[J..END_J).
# Without an elision there, that is every printed line. With one, it is those with the labels of the stale lines.
renew_gap() {
    local i j next=$3 label elided=false kept=()
    for ((i = $1; i < $2; i++)); do
        squeeze "${shown[i]}"
        if [[ $squeezed == ... ]]; then elided=true && continue; fi
        label=${squeezed%%[0-9.~]*}
        for ((j = next; j < $4; j++)); do
            squeeze "${printed[j]}"
            if [[ -n $label && $squeezed == "$label"* ]]; then kept[j]=1 next=$((j + 1)) && break; fi
        done
    done
    for ((j = $3; j < $4; j++)); do
        if ! $elided || ((kept[j])); then
            printf '%s\n' "${printed[j]}"
        elif ((j == $3 || kept[j - 1])); then
            echo ...
        fi
    done
    if $elided && (($3 == $4)); then echo ...; fi
}

# Prints `shown` brought up to date. Call it after outputs_agree.
renewed_output() {
    local i=0 j=0 from_i=0 from_j=0 at
    while ((i < ${#shown[@]} && j < ${#printed[@]})); do
        at=$((i * width + j))
        if ((same[at])); then
            renew_gap "$from_i" "$i" "$from_j" "$j"
            printf '%s\n' "${shown[i]}"
            from_i=$((++i)) from_j=$((++j))
        elif ((score[at + width] >= score[at + 1])); then
            i=$((i + 1))
        else
            j=$((j + 1))
        fi
    done
    renew_gap "$from_i" "${#shown[@]}" "$from_j" "${#printed[@]}"
}
