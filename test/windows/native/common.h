#pragma once
#include <windows.h>

#include <ole2.h>
#include <shlobj.h>

#include <cstdio>

// Tells the test something, as one line of JSON. `fields` is a printf format for further members, each led by a comma.
template <typename... Values>
void report(const char* event, const char* fields = "", Values... values) {
  char members[256];
  snprintf(members, sizeof members, fields, values...);
  printf("{\"event\":\"%s\"%s}\n", event, members);
  fflush(stdout);
}

// IUnknown for an object with one interface. It is never deleted, so its count can be read after the last release.
template <typename Interface>
class Counted : public Interface {
 public:
  STDMETHODIMP QueryInterface(REFIID id, void** result) override {
    *result = id == IID_IUnknown || id == __uuidof(Interface) ? this : nullptr;
    if (!*result) return E_NOINTERFACE;
    AddRef();
    return S_OK;
  }
  STDMETHODIMP_(ULONG) AddRef() override { return InterlockedIncrement(&references_); }
  STDMETHODIMP_(ULONG) Release() override { return InterlockedDecrement(&references_); }

 private:
  LONG references_ = 1;
};

template <typename Object>
ULONG referenceCount(Object* object) {
  object->AddRef();
  return object->Release();
}

inline HWND createWindow(const wchar_t* name, WNDPROC procedure, int left) {
  WNDCLASSW windowClass = {};
  windowClass.lpfnWndProc = procedure;
  windowClass.lpszClassName = name;
  RegisterClassW(&windowClass);
  return CreateWindowW(name, name, WS_POPUP | WS_VISIBLE, left, 100, 200, 200, nullptr, nullptr, nullptr, nullptr);
}
