// Stands in for Chromium inside node.exe: a window, its drop target, and a message pump with no JavaScript under it.
#include <algorithm>

#include "common.h"
#include "forwarder.h"
#include "image-helper.h"

#define EXPORT extern "C" __declspec(dllexport)

// Answers as dangerously as it can: with move, whether or not that is on offer.
class RecklessTarget : public Counted<IDropTarget> {
 public:
  STDMETHODIMP DragEnter(IDataObject*, DWORD, POINTL point, DWORD* effect) override {
    return answer("original-enter", point, effect);
  }
  STDMETHODIMP DragOver(DWORD, POINTL point, DWORD* effect) override { return answer("original-over", point, effect); }
  STDMETHODIMP DragLeave() override {
    report("original-leave");
    return S_OK;
  }
  STDMETHODIMP Drop(IDataObject*, DWORD, POINTL point, DWORD* effect) override {
    return answer("original-drop", point, effect);
  }

 private:
  static HRESULT answer(const char* event, POINTL point, DWORD* effect) {
    report(event, ",\"offered\":%lu,\"x\":%ld,\"y\":%ld", *effect, point.x, point.y);
    *effect = DROPEFFECT_COPY | DROPEFFECT_MOVE;
    return S_OK;
  }
};

static RecklessTarget target;
static ImageHelperFactory imageHelpers;

static void pump(void*) {
  for (MSG message; PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE);) DispatchMessageW(&message);
}

template <typename Function>
static Function* libuv(const char* name) {
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(GetModuleHandleW(nullptr), name)));
}

EXPORT HWND openWindow(BOOL withTarget) {
  OleInitialize(nullptr);
  HWND window = createWindow(L"Browser window", DefWindowProcW, 400);
  if (withTarget) RegisterDragDrop(window, &target);
  DWORD registration;
  CoRegisterClassObject(CLSID_DragDropHelper, &imageHelpers, CLSCTX_INPROC_SERVER, REGCLS_MULTIPLEUSE, &registration);

  alignas(16) static char timer[1024];
  libuv<int(void*, void*)>("uv_timer_init")(libuv<void*()>("uv_default_loop")(), timer);
  libuv<int(void*, void (*)(void*), UINT64, UINT64)>("uv_timer_start")(timer, pump, 10, 10);
  return window;
}

// A second window of the same program, always on top.
EXPORT HWND openShelf() {
  HWND window = createWindow(L"Shelf", DefWindowProcW, 0);
  SetWindowPos(window, HWND_TOPMOST, 620, 150, 120, 200, SWP_NOACTIVATE);
  RegisterDragDrop(window, new RecklessTarget);
  return window;
}

EXPORT void closeWindow(HWND window) {
  RevokeDragDrop(window);
  DestroyWindow(window);
}

EXPORT void forwardDrops(HWND window) {
  auto* front = new ForwardingTarget(static_cast<IDropTarget*>(GetPropW(window, L"OleDropTargetInterface")));
  RevokeDragDrop(window);
  RegisterDragDrop(window, front);
}

// References that others hold on the original target.
EXPORT ULONG targetReferences() { return referenceCount(&target) - 1; }

EXPORT ULONG imageHelperReferences() { return referenceCount(&imageHelpers.helper) - 1; }

// Finds leaked HGLOBALs and in-memory compound files, which live on the process heap, by their first bytes.
EXPORT int blocksStartingWith(const char* prefix, int length) {
  const int header = 32;
  int count = 0;
  HeapLock(GetProcessHeap());
  for (PROCESS_HEAP_ENTRY entry = {}; HeapWalk(GetProcessHeap(), &entry);) {
    if (!(entry.wFlags & PROCESS_HEAP_ENTRY_BUSY) || entry.cbData < static_cast<DWORD>(header + length)) continue;
    const char* start = static_cast<const char*>(entry.lpData);
    const char* end = start + header + length;
    const char* found = std::search(start, end, prefix, prefix + length);
    // JavaScript's buffers are on this heap too, but have no handle.
    const void* handle = found == end ? nullptr : GlobalHandle(found);
    if (handle && handle != found) count++;
  }
  HeapUnlock(GetProcessHeap());
  return count;
}
