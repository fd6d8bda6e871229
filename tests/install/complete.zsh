# complete.zsh FOLDER LINE: types LINE and a tab into a zsh that has FOLDER's completions, and prints the result.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload compinit; compinit -u -D"
zpty -w shell 'show() { print -r -- "<""<$BUFFER>"">"; exit }; zle -N show; bindkey -e; bindkey "^T" show; echo SET""UP'
zpty -r shell output '*SETUP*'
zpty -w -n shell "$2"$'\t\x14'
zpty -r shell output '*<<*>>*'
print -r -- ${${${output##*<<}%%>>*}% }
