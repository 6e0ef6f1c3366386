// Holds a file open until it is killed, as Acrobat and Word do: others may read and write it, but not move or delete it.
#include "common.h"

int wmain(int, wchar_t** arguments) {
  HANDLE file = CreateFileW(arguments[1], GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return 1;
  report("started");
  Sleep(INFINITE);
}
