# For bash and zsh: Ctrl-G asks for the theme, through a pipeline.
show_theme() {
    found=$(termcap get theme probe.status | tr '\n' ' ')
    echo "<${found% }>done"
}

PS1='ready '
HISTFILE=
if [ -n "$ZSH_VERSION" ]; then
    zle -N show_theme
    bindkey '^G' show_theme
else
    bind -x '"\C-g": show_theme'
fi
