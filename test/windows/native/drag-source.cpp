// An Outlook-like program. Usage: drag-source.exe SCENARIO. It copies its items, or lets them be dragged from its window.
#include "mail-data.h"

static const Scenario* scenario;
static MailData* data;
static ULONG ownReferences;

class DropSource : public Counted<IDropSource> {
 public:
  STDMETHODIMP QueryContinueDrag(BOOL, DWORD keys) override {
    if (keys & MK_LBUTTON) return S_OK;
    data->leaveDragLoop();
    return DRAGDROP_S_DROP;
  }
  STDMETHODIMP GiveFeedback(DWORD effect) override {
    POINT cursor;
    GetCursorPos(&cursor);
    report("feedback", ",\"effect\":%lu,\"x\":%ld", effect, cursor.x);
    return DRAGDROP_S_USEDEFAULTCURSORS;
  }
};

static void drag() {
  static DropSource source;
  const DWORD offered = DROPEFFECT_MOVE | (scenario->is("move-only") ? 0 : DROPEFFECT_COPY);
  DWORD effect = DROPEFFECT_NONE;
  DoDragDrop(data, &source, offered, &effect);
  data->finishDrag();
  report("drag-ended", ",\"effect\":%lu", effect);
}

static LRESULT CALLBACK handleMessage(HWND window, UINT message, WPARAM first, LPARAM second) {
  if (message == WM_MOUSEMOVE) report("pointer");
  if (message == WM_LBUTTONDOWN) drag();
  if (message == WM_TIMER) {
    report("held", ",\"references\":%lu,\"media\":%lu", referenceCount(data) - ownReferences, data->openMedia());
  }
  return DefWindowProcW(window, message, first, second);
}

int wmain(int, wchar_t** arguments) {
  OleInitialize(nullptr);
  scenario = new Scenario(arguments[1]);
  data = new MailData(*scenario);
  HWND window = createWindow(L"Drag source", handleMessage, 100);
  if (scenario->is("copied")) {
    while (FAILED(OleSetClipboard(data))) Sleep(100);
  }
  ownReferences = referenceCount(data);
  SetTimer(window, 1, 200, nullptr);
  report("started");
  for (MSG message; GetMessageW(&message, nullptr, 0, 0) > 0;) DispatchMessageW(&message);
  return 0;
}
