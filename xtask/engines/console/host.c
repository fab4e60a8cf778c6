// host.exe SERVER window|conpty COMMAND TYPEAHEAD KEYS
//
// Runs COMMAND in the console SERVER, with its output in the file `out`, or on the console if it
// starts with `>`. As a ConPTY, the terminal is beyond standard input and output. KEYS are pressed
// once the file `ready` appears. The files `before` and `after` describe the console.
#include "wire.h"

static SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};

static void fail(const char *what) {
    fprintf(stderr, "%s failed\n", what);
    exit(1);
}

// The driver is loaded before the program's first instruction.
static HANDLE launch(char *command, HANDLE input, HANDLE output, HANDLE error) {
    static const char DRIVER[] = "driver.dll";
    STARTUPINFOA startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdInput = input, .hStdOutput = output, .hStdError = error};
    PROCESS_INFORMATION child;
    if (!CreateProcessA(NULL, command, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, &startup, &child)) {
        fail(command);
    }
    void *name = VirtualAllocEx(child.hProcess, NULL, sizeof DRIVER, MEM_COMMIT, PAGE_READWRITE);
    WriteProcessMemory(child.hProcess, name, DRIVER, sizeof DRIVER, NULL);
    void *load = GetProcAddress(GetModuleHandleA("kernel32"), "LoadLibraryA");
    QueueUserAPC(load, child.hThread, (ULONG_PTR)name);
    ResumeThread(child.hThread);
    return child.hProcess;
}

static HANDLE start_server(const char *program, BOOL is_conpty) {
    char text[300];
    snprintf(text, sizeof text, "\\\\.\\pipe\\console-%lu", GetCurrentProcessId());
    DWORD kind = PIPE_TYPE_MESSAGE | PIPE_READMODE_MESSAGE;
    HANDLE far_end = CreateNamedPipeA(text, PIPE_ACCESS_DUPLEX, kind, 1, 2 * sizeof(Packet), 2 * sizeof(Packet), 0, &inherited);
    connection.pipe = CreateFileA(text, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    const char *flags = is_conpty ? "--headless --width 80 --height 24" : "-ForceNoHandoff";
    snprintf(text, sizeof text, "%s %s --server 0x%llx", program, flags, (ULONG_PTR)far_end);
    HANDLE server = is_conpty ? launch(text, GetStdHandle(STD_INPUT_HANDLE), GetStdHandle(STD_OUTPUT_HANDLE), NULL) : launch(text, NULL, NULL, NULL);
    CloseHandle(far_end);
    SetHandleInformation(connection.pipe, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    return server;
}

static void connect_to(HANDLE server) {
    enum { MESSAGE_SIZE = 1340 };
    struct {
        ULONG icon, hot_key, startup_flags;
        USHORT attributes, show;
        COORD buffer, window, origin;
        ULONG process_group;
        BOOLEAN is_console_app, is_visible;
    } greeting = {
        // With the focus, its window hangs in Wine's text services.
        .startup_flags = STARTF_USESHOWWINDOW, .show = SW_SHOWNOACTIVATE, .is_console_app = TRUE, .is_visible = TRUE,
    };
    ULONG_PTR granted[3];
    Packet packet = {.descriptor = {{1}, GetCurrentProcessId(), GetCurrentThreadId(), CONNECT, MESSAGE_SIZE, sizeof granted}};
    memcpy(packet.payload, &greeting, sizeof greeting);
    if (!post(connection.pipe, &packet) || !collect(connection.pipe, &packet) || packet.status != 0) {
        fail("connecting");
    }
    memcpy(granted, packet.payload, sizeof granted);
    Connection *c = &connection;
    c->process = granted[0];
    c->objects[INPUT_SIDE] = granted[1];
    c->objects[OUTPUT_SIDE] = granted[2];
    c->turn = CreateMutexA(&inherited, FALSE, NULL);
    c->sides[OUTPUT_SIDE] = CreateEventA(&inherited, FALSE, FALSE, NULL);
    DuplicateHandle(server, packet.input_event, GetCurrentProcess(), &c->sides[INPUT_SIDE], 0, TRUE, DUPLICATE_SAME_ACCESS);
    char text[200];
    snprintf(text, sizeof text, CONNECTION_FORM, c->pipe, c->turn, c->sides[0], c->sides[1], c->process, c->objects[0], c->objects[1]);
    SetEnvironmentVariableA(CONNECTION, text);
}

// A letter is its key. `^` is the up arrow, `#` the Windows key, `_` Ctrl+Space and `!` Ctrl-C.
static void press(const char *keys) {
    for (; *keys; keys++) {
        KEY_EVENT_RECORD key = {.bKeyDown = TRUE, .wRepeatCount = 1};
        switch (*keys) {
        case '^': key.wVirtualKeyCode = VK_UP; break;
        case '#': key.wVirtualKeyCode = VK_LWIN; break;
        case '_': key.wVirtualKeyCode = VK_SPACE, key.uChar.UnicodeChar = ' ', key.dwControlKeyState = LEFT_CTRL_PRESSED; break;
        case '!': key.wVirtualKeyCode = 'C', key.uChar.UnicodeChar = 3, key.dwControlKeyState = LEFT_CTRL_PRESSED; break;
        default: key.wVirtualKeyCode = toupper(*keys), key.uChar.UnicodeChar = *keys;
        }
        INPUT_RECORD record = {.EventType = KEY_EVENT, .Event.KeyEvent = key};
        struct { ULONG count; BOOLEAN is_wide, appends; } body = {.is_wide = TRUE, .appends = TRUE};
        call(INPUT_SIDE, WRITE_INPUT, &body, sizeof body, &record, sizeof record, NULL, 0);
    }
}

// One line each for the modes, the text that is waiting, the cursor and the screen.
static void describe(const char *path) {
    FILE *file = fopen(path, "wb");
    DWORD modes[2], count;
    get_mode(connection.sides[INPUT_SIDE], &modes[0]);
    get_mode(connection.sides[OUTPUT_SIDE], &modes[1]);
    fprintf(file, "modes %lx %lx\ninput ", modes[0], modes[1]);

    INPUT_RECORD records[256];
    peek_input(connection.sides[INPUT_SIDE], records, ARRAYSIZE(records), &count);
    for (DWORD i = 0; i < count; i++) {
        KEY_EVENT_RECORD key = records[i].Event.KeyEvent;
        if (records[i].EventType == KEY_EVENT && key.bKeyDown && key.uChar.UnicodeChar) {
            fputc(isprint(key.uChar.AsciiChar) ? key.uChar.AsciiChar : '?', file);
        }
    }
    CONSOLE_SCREEN_BUFFER_INFO screen;
    get_screen(connection.sides[OUTPUT_SIDE], &screen);
    fprintf(file, "\ncursor %d %d\nscreen ", screen.dwCursorPosition.X, screen.dwCursorPosition.Y);

    enum { WIDE_TEXT = 2 };
    WCHAR cells[2000];
    struct { COORD start; ULONG kind, count; } body = {.kind = WIDE_TEXT};
    call(OUTPUT_SIDE, READ_CELLS, &body, sizeof body, NULL, 0, cells, sizeof cells);
    for (ULONG i = 0; i < body.count; i++) {
        if (cells[i] != ' ') {
            fputc(cells[i] < 128 && isprint(cells[i]) ? cells[i] : '?', file);
        }
    }
    fclose(file);
}

int main(int count, char **arguments) {
    if (count != 6) {
        fail("reading the arguments");
    }
    HANDLE server = start_server(arguments[1], strcmp(arguments[2], "conpty") == 0);
    connect_to(server);
    HANDLE input = connection.sides[INPUT_SIDE], console = connection.sides[OUTPUT_SIDE];
    DWORD written;
    write_text(console, L"one\r\nprompt>", 12, &written, NULL);
    press(arguments[4]);
    describe("before");

    BOOL is_shown = arguments[3][0] == '>';
    HANDLE out = CreateFileA("out", GENERIC_WRITE, FILE_SHARE_READ, &inherited, CREATE_ALWAYS, 0, NULL);
    HANDLE client = launch(arguments[3] + is_shown, input, is_shown ? console : out, console);
    while (WaitForSingleObject(client, 10) == WAIT_TIMEOUT) {
        if (*arguments[5] && DeleteFileA("ready")) {
            press(arguments[5]);
        }
    }
    // Replies that were not waited for have come by now.
    Sleep(400);
    describe("after");
    TerminateProcess(server, 0);
}
