"""A full-screen program that runs termcap with its output captured, and goes on reading keys.

The argument says how it reads them. It prints the hook's findings, and how much it read.
"""
import os, select, subprocess, sys, termios, threading, time, tty

way, keys = sys.argv[1], bytearray()


def read_keys():
    watcher = select.epoll()
    watcher.register(0, select.EPOLLIN)
    while True:
        if way == "thread-select":
            select.select([0], [], [])
        elif way == "thread-epoll":
            watcher.poll()
        keys.extend(os.read(0, 1024))


original = termios.tcgetattr(0)
tty.setraw(0)
if way != "select":
    threading.Thread(target=read_keys, daemon=True).start()
hook = subprocess.Popen(["termcap", "get", "theme", "probe.status"], stdout=subprocess.PIPE)
while way == "select" and hook.stdout not in select.select([0, hook.stdout], [], [])[0]:
    keys.extend(os.read(0, 1024))
found = hook.stdout.read().decode().removesuffix("\n").replace("\n", " ")
hook.wait()
time.sleep(0.1)
termios.tcsetattr(0, termios.TCSANOW, original)
print(f"<{found}>, and {len(keys)} bytes came as keys")
