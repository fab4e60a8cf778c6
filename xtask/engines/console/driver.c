// A library that is loaded into OpenConsole.exe and into its client, and redirects their imports.
#include "wire.h"

enum Control { READ_IO = 1, COMPLETE_IO = 2, READ_INPUT = 3, WRITE_OUTPUT = 4, SET_SERVER_INFORMATION = 7 };

typedef struct { BYTE *data; ULONG size, offset; } Span;
typedef struct { LUID id; Span span; } Operation;
typedef struct { LUID id; LONG_PTR status, information; Span span; } Completion;

// The server works on one request at a time.
static Packet request, reply;

static void add_to_reply(const Span *span) {
    memcpy(reply.payload + span->offset, span->data, span->size);
}

static void complete(HANDLE pipe, const Completion *completion) {
    if (completion) {
        add_to_reply(&completion->span);
        reply.status = completion->status;
        post(pipe, &reply);
    }
}

static BOOL WINAPI control(HANDLE pipe, DWORD code, void *in, DWORD in_size, BYTE *out, DWORD out_size, DWORD *count, void *overlapped) {
    const Operation *operation = in;
    switch ((code >> 2) & 0xfff) {
    case READ_IO:
        complete(pipe, in);
        if (!collect(pipe, &request)) {
            ExitProcess(0);
        }
        memcpy(out, &request.descriptor, sizeof(Descriptor));
        memcpy(out + sizeof(Descriptor), request.payload, min(request.descriptor.input_size, out_size - sizeof(Descriptor)));
        break;
    case COMPLETE_IO:
        complete(pipe, in);
        break;
    case READ_INPUT:
        memcpy(operation->span.data, request.payload + operation->span.offset, operation->span.size);
        break;
    case WRITE_OUTPUT:
        add_to_reply(&operation->span);
        break;
    case SET_SERVER_INFORMATION:
        reply.input_event = *(HANDLE *)in;
        break;
    }
    return TRUE;
}

// The server checks that its handle is the driver's.
static LONG WINAPI describe_device(HANDLE handle, void *status, ULONG *type, ULONG size, int class) {
    *type = 0x50; // FILE_DEVICE_CONSOLE
    return 0;
}

static HANDLE WINAPI open_file(const WCHAR *name, DWORD access, DWORD sharing, void *security, DWORD creation, DWORD flags, HANDLE model) {
    static const WCHAR *const NAMES[] = {L"CONIN$", L"CONOUT$"};
    for (enum Side side = INPUT_SIDE; side != NO_SIDE; side++) {
        HANDLE own = GetCurrentProcess(), copy;
        if (wcsstr(name, NAMES[side]) && DuplicateHandle(own, connection.sides[side], own, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS)) {
            return copy;
        }
    }
    return CreateFileW(name, access, sharing, security, creation, flags, model);
}

static void redirect(const char *name, void *replacement) {
    BYTE *image = (BYTE *)GetModuleHandleA(NULL);
    IMAGE_NT_HEADERS *headers = (void *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
    IMAGE_IMPORT_DESCRIPTOR *library = (void *)(image + headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress);
    for (; library->Name; library++) {
        IMAGE_THUNK_DATA *wanted = (void *)(image + library->OriginalFirstThunk);
        void **addresses = (void *)(image + library->FirstThunk);
        for (int i = 0; wanted[i].u1.AddressOfData; i++) {
            IMAGE_IMPORT_BY_NAME *import = (void *)(image + wanted[i].u1.AddressOfData);
            if (!IMAGE_SNAP_BY_ORDINAL(wanted[i].u1.Ordinal) && strcmp((char *)import->Name, name) == 0) {
                DWORD protection;
                VirtualProtect(&addresses[i], sizeof *addresses, PAGE_EXECUTE_READWRITE, &protection);
                addresses[i] = replacement;
            }
        }
    }
}

// Windows calls a program's callbacks for thread-local storage when the process exits. Wine 8 does not.
static void call_tls_callbacks(void *reserved) {
    BYTE *image = (BYTE *)GetModuleHandleA(NULL);
    IMAGE_NT_HEADERS *headers = (void *)(image + ((IMAGE_DOS_HEADER *)image)->e_lfanew);
    DWORD offset = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_TLS].VirtualAddress;
    if (offset) {
        IMAGE_TLS_DIRECTORY *tls = (void *)(image + offset);
        for (PIMAGE_TLS_CALLBACK *callback = (void *)tls->AddressOfCallBacks; *callback; callback++) {
            (*callback)(image, DLL_PROCESS_DETACH, reserved);
        }
    }
}

BOOL WINAPI DllMain(HINSTANCE library, DWORD reason, void *reserved) {
    const char *text = getenv(CONNECTION);
    if (reason == DLL_PROCESS_ATTACH && !text) {
        redirect("DeviceIoControl", control);
        redirect("NtQueryVolumeInformationFile", describe_device);
    } else if (reason == DLL_PROCESS_ATTACH) {
        Connection *c = &connection;
        sscanf(text, CONNECTION_FORM, &c->pipe, &c->turn, &c->sides[0], &c->sides[1], &c->process, &c->objects[0], &c->objects[1]);
        redirect("CreateFileW", open_file);
        redirect("GetConsoleMode", get_mode);
        redirect("SetConsoleMode", set_mode);
        redirect("PeekConsoleInputW", peek_input);
        redirect("ReadConsoleInputW", read_input);
        redirect("WriteConsoleW", write_text);
        redirect("GetConsoleScreenBufferInfo", get_screen);
        redirect("GetConsoleWindow", get_window);
    } else if (reason == DLL_PROCESS_DETACH && text) {
        call_tls_callbacks(reserved);
    }
    return TRUE;
}
