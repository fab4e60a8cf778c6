# fish prompts and a key binding that ask for the theme.
set fish_greeting

function show_theme
    set found (termcap get theme probe.status)
    echo "<$found>done" >/dev/tty
end

# As Tide does, this starts a worker and returns without waiting for it.
function start_worker
    fish -N -c "source $LAB/prompts.fish; show_theme" &
    disown
end

function fish_prompt
    switch "$kind"
        case plain
            show_theme
        case asynchronous
            start_worker
        case busy
            # The prompt ends at about the time that the worker asks.
            start_worker
            sleep 0.0(random 10 60)
    end
    set -g kind
    echo 'ready '
end

function use_prompt
    set -g kind $argv
end
