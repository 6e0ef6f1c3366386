#pragma once
#include "common.h"

// Takes the place of the shell's helper, which draws nothing under Wine, and reports what it is told.
class ImageHelper : public Counted<IDropTargetHelper> {
 public:
  STDMETHODIMP DragEnter(HWND window, IDataObject* data, POINT* point, DWORD effect) override {
    return tell(IsWindow(window) && data ? "enter" : "wrong", point, effect);
  }
  STDMETHODIMP DragOver(POINT* point, DWORD effect) override { return tell("over", point, effect); }
  STDMETHODIMP Drop(IDataObject* data, POINT* point, DWORD effect) override {
    return tell(data ? "drop" : "wrong", point, effect);
  }
  STDMETHODIMP DragLeave() override {
    report("image", ",\"call\":\"leave\"");
    return S_OK;
  }
  STDMETHODIMP Show(BOOL) override { return S_OK; }

 private:
  static HRESULT tell(const char* call, POINT* point, DWORD effect) {
    report("image", ",\"call\":\"%s\",\"x\":%ld,\"effect\":%lu", call, point->x, effect);
    return S_OK;
  }
};

class ImageHelperFactory : public Counted<IClassFactory> {
 public:
  ImageHelper helper;

  STDMETHODIMP CreateInstance(IUnknown*, REFIID id, void** result) override {
    return helper.QueryInterface(id, result);
  }
  STDMETHODIMP LockServer(BOOL) override { return S_OK; }
};
