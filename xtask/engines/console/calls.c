// The console functions that termcap calls, as messages.
#include "wire.h"

Connection connection;

BOOL call(enum Side side, enum Api api, void *body, ULONG body_size, const void *sent, ULONG sent_size, void *got, ULONG got_size) {
    if (side == NO_SIDE) {
        SetLastError(ERROR_INVALID_HANDLE);
        return FALSE;
    }
    const ULONG header[] = {api, body_size};
    Packet packet = {.descriptor = {
        .id = {1},
        .process = connection.process,
        .object = connection.objects[side],
        .function = USER_DEFINED,
        .input_size = sizeof header + body_size + sent_size,
        .output_size = body_size + got_size,
    }};
    memcpy(packet.payload, header, sizeof header);
    memcpy(packet.payload + sizeof header, body, body_size);
    memcpy(packet.payload + sizeof header + body_size, sent, sent_size);

    if (WaitForSingleObject(connection.turn, INFINITE) == WAIT_ABANDONED) {
        // A thread was ended in the middle of a call. The real driver would drop the answer to it.
        static Packet stale;
        DWORD waiting = 0;
        Sleep(500);
        if (PeekNamedPipe(connection.pipe, NULL, 0, NULL, &waiting, NULL) && waiting) {
            collect(connection.pipe, &stale);
        }
    }
    BOOL answered = post(connection.pipe, &packet) && collect(connection.pipe, &packet);
    ReleaseMutex(connection.turn);
    if (!answered || packet.status < 0) {
        SetLastError(ERROR_INVALID_PARAMETER);
        return FALSE;
    }
    memcpy(body, packet.payload, body_size);
    memcpy(got, packet.payload + body_size, got_size);
    return TRUE;
}

static enum Side side_of(HANDLE handle) {
    typedef LONG WINAPI Compare(HANDLE, HANDLE);
    Compare *compare = (Compare *)(void *)GetProcAddress(GetModuleHandleA("ntdll"), "NtCompareObjects");
    enum Side side = INPUT_SIDE;
    while (side != NO_SIDE && compare(handle, connection.sides[side]) != 0) {
        side++;
    }
    return side;
}

BOOL WINAPI get_mode(HANDLE handle, DWORD *mode) {
    return call(side_of(handle), GET_MODE, mode, sizeof *mode, NULL, 0, NULL, 0);
}

BOOL WINAPI set_mode(HANDLE handle, DWORD mode) {
    return call(side_of(handle), SET_MODE, &mode, sizeof mode, NULL, 0, NULL, 0);
}

enum { KEEP = 1, NO_WAIT = 2 };

static BOOL get_input(HANDLE handle, USHORT flags, INPUT_RECORD *records, DWORD room, DWORD *count) {
    struct { ULONG count; USHORT flags; BOOLEAN is_wide; } body = {.flags = flags, .is_wide = TRUE};
    BOOL done = call(side_of(handle), GET_INPUT, &body, sizeof body, NULL, 0, records, room * sizeof *records);
    *count = body.count;
    return done;
}

BOOL WINAPI peek_input(HANDLE handle, INPUT_RECORD *records, DWORD room, DWORD *count) {
    return get_input(handle, KEEP | NO_WAIT, records, room, count);
}

BOOL WINAPI read_input(HANDLE handle, INPUT_RECORD *records, DWORD room, DWORD *count) {
    return get_input(handle, 0, records, room, count);
}

BOOL WINAPI write_text(HANDLE handle, const WCHAR *text, DWORD length, DWORD *count, void *reserved) {
    struct { ULONG bytes; BOOLEAN is_wide; } body = {.is_wide = TRUE};
    BOOL done = call(side_of(handle), WRITE_TEXT, &body, sizeof body, text, length * sizeof *text, NULL, 0);
    *count = body.bytes / sizeof *text;
    return done;
}

BOOL WINAPI get_screen(HANDLE handle, CONSOLE_SCREEN_BUFFER_INFO *info) {
    struct {
        COORD size, cursor, origin;
        USHORT attributes;
        COORD window, largest;
        USHORT popup_attributes;
        BOOLEAN has_full_screen;
        COLORREF colors[16];
    } body = {0};
    BOOL done = call(side_of(handle), GET_SCREEN, &body, sizeof body, NULL, 0, NULL, 0);
    info->dwSize = body.size;
    info->dwCursorPosition = body.cursor;
    info->wAttributes = body.attributes;
    info->srWindow.Left = body.origin.X;
    info->srWindow.Top = body.origin.Y;
    info->srWindow.Right = body.origin.X + body.window.X - 1;
    info->srWindow.Bottom = body.origin.Y + body.window.Y - 1;
    info->dwMaximumWindowSize = body.largest;
    return done;
}

HWND WINAPI get_window(void) {
    HWND window = NULL;
    call(OUTPUT_SIDE, GET_WINDOW, &window, sizeof window, NULL, 0, NULL, 0);
    return window;
}
