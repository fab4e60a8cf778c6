// Wine has no console driver, so a named pipe carries its messages to Microsoft's OpenConsole.exe.
// The layouts and numbers are those of condrv.h and conmsgl*.h in microsoft/terminal.
#include <stdio.h>
#include <windows.h>

enum Function { CONNECT = 1, USER_DEFINED = 7 };

enum Api {
    GET_MODE = 0x1000001,
    SET_MODE = 0x1000002,
    GET_INPUT = 0x1000004,
    WRITE_TEXT = 0x1000006,
    GET_SCREEN = 0x2000007,
    READ_CELLS = 0x200000f,
    WRITE_INPUT = 0x2000010,
    GET_WINDOW = 0x300001f,
};

enum Side { INPUT_SIDE, OUTPUT_SIDE, NO_SIDE };

typedef struct {
    LUID id;
    ULONG_PTR process, object;
    ULONG function, input_size, output_size, reserved;
} Descriptor;

// A request, or the reply to one. Every reply names the server's event for "input is waiting".
typedef struct {
    Descriptor descriptor;
    LONG status;
    HANDLE input_event;
    BYTE payload[20000];
} Packet;

// The handles are inherited. Those of the two sides stand for the console's own.
typedef struct {
    HANDLE pipe, turn, sides[2];
    ULONG_PTR process, objects[2];
} Connection;

// The variable in which a client finds its connection, and the form of it.
#define CONNECTION "LAB_CONNECTION"
#define CONNECTION_FORM "%p %p %p %p %llx %llx %llx"

static inline BOOL post(HANDLE pipe, const Packet *packet) {
    DWORD count;
    return WriteFile(pipe, packet, sizeof *packet, &count, NULL);
}

static inline BOOL collect(HANDLE pipe, Packet *packet) {
    DWORD count;
    return ReadFile(pipe, packet, sizeof *packet, &count, NULL);
}

// calls.c
extern Connection connection;
BOOL call(enum Side side, enum Api api, void *body, ULONG body_size, const void *sent, ULONG sent_size, void *got, ULONG got_size);
BOOL WINAPI get_mode(HANDLE handle, DWORD *mode);
BOOL WINAPI set_mode(HANDLE handle, DWORD mode);
BOOL WINAPI peek_input(HANDLE handle, INPUT_RECORD *records, DWORD room, DWORD *count);
BOOL WINAPI read_input(HANDLE handle, INPUT_RECORD *records, DWORD room, DWORD *count);
BOOL WINAPI write_text(HANDLE handle, const WCHAR *text, DWORD length, DWORD *count, void *reserved);
BOOL WINAPI get_screen(HANDLE handle, CONSOLE_SCREEN_BUFFER_INFO *info);
HWND WINAPI get_window(void);
