"""libghostty-vt as a filter: output in, replies out.

Supplied here, as Ghostty 1.3.1's source has them: XTVERSION, DA1, DA2, the theme, the sizes and the default colours.
"""
import os

from pyghostty import Terminal
from pyghostty._ffi import ffi, lib

COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT = 80, 24, 10, 20
NAME = b"ghostty 1.3.1"
DUMP_REQUEST = b"\x1b]7777;\x07"

terminal = Terminal(COLUMNS, ROWS, fg=(0xFF, 0xFF, 0xFF), bg=(0x28, 0x2C, 0x34))
terminal.resize(COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT)
alive = []  # The library borrows whatever it is given.


def reply(data):
    os.write(1, data)


def set_option(name, value):
    alive.append(value)
    lib.ghostty_terminal_set(terminal._t[0], getattr(lib, f"GHOSTTY_TERMINAL_OPT_{name}"), value)


def supply(option, signature, value):
    def answer(_terminal, _context, out):
        out[0] = value
        return True

    set_option(option, ffi.callback(f"GhosttyTerminal{signature}Fn", answer))


def dump():
    path = os.environ["LAB_DUMP"]
    with open(f"{path}.part", "w") as file:
        print(terminal.cursor, *terminal.text().splitlines()[-ROWS:], sep="\n", file=file)
    os.rename(f"{path}.part", path)


name = ffi.new("uint8_t[]", NAME)
terminal.on_reply(reply)
set_option("XTVERSION", ffi.callback("GhosttyTerminalXtversionFn", lambda *_: {"ptr": name, "len": len(NAME)}))
set_option("KITTY_IMAGE_STORAGE_LIMIT", ffi.new("uint64_t*", 1 << 24))
supply("DEVICE_ATTRIBUTES", "DeviceAttributes", ((62, [22, 52], 2), (1, 10, 0), (0,)))
supply("COLOR_SCHEME", "ColorScheme", lib.GHOSTTY_COLOR_SCHEME_DARK)
supply("SIZE", "Size", (ROWS, COLUMNS, CELL_WIDTH, CELL_HEIGHT))

while output := os.read(0, 65536):
    terminal.feed(output)
    if DUMP_REQUEST in output:
        dump()
