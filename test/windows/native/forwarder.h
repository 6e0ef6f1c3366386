#pragma once
#include "common.h"

// A data object in the window's own apartment that passes each call on to the source's, as OLE may hand to a target.
class Forwarder final : public IDataObject {
 public:
  explicit Forwarder(IDataObject* source) : source_(source) { source_->AddRef(); }

  STDMETHODIMP QueryInterface(REFIID id, void** result) override {
    if (id == IID_IUnknown || id == IID_IDataObject) {
      *result = this;
      AddRef();
      return S_OK;
    }
    // Without its marshaller, COM brings every call from another thread back to this one.
    *result = nullptr;
    return id == IID_IMarshal ? E_NOINTERFACE : source_->QueryInterface(id, result);
  }
  STDMETHODIMP_(ULONG) AddRef() override { return InterlockedIncrement(&references_); }
  STDMETHODIMP_(ULONG) Release() override {
    const ULONG left = InterlockedDecrement(&references_);
    if (left > 0) return left;
    source_->Release();
    delete this;
    return 0;
  }

  STDMETHODIMP GetData(FORMATETC* request, STGMEDIUM* medium) override { return source_->GetData(request, medium); }
  STDMETHODIMP QueryGetData(FORMATETC* request) override { return source_->QueryGetData(request); }
  STDMETHODIMP EnumFormatEtc(DWORD way, IEnumFORMATETC** result) override { return source_->EnumFormatEtc(way, result); }
  STDMETHODIMP GetDataHere(FORMATETC*, STGMEDIUM*) override { return E_NOTIMPL; }
  STDMETHODIMP GetCanonicalFormatEtc(FORMATETC*, FORMATETC*) override { return E_NOTIMPL; }
  STDMETHODIMP SetData(FORMATETC*, STGMEDIUM*, BOOL) override { return E_NOTIMPL; }
  STDMETHODIMP DAdvise(FORMATETC*, DWORD, IAdviseSink*, DWORD*) override { return OLE_E_ADVISENOTSUPPORTED; }
  STDMETHODIMP DUnadvise(DWORD) override { return OLE_E_ADVISENOTSUPPORTED; }
  STDMETHODIMP EnumDAdvise(IEnumSTATDATA**) override { return OLE_E_ADVISENOTSUPPORTED; }

 private:
  IDataObject* const source_;
  LONG references_ = 1;
};

// Stands in front of a drop target, and gives it a forwarder in place of the dropped data object.
class ForwardingTarget : public Counted<IDropTarget> {
 public:
  explicit ForwardingTarget(IDropTarget* next) : next_(next) { next_->AddRef(); }

  STDMETHODIMP DragEnter(IDataObject* data, DWORD keys, POINTL point, DWORD* effect) override {
    return next_->DragEnter(data, keys, point, effect);
  }
  STDMETHODIMP DragOver(DWORD keys, POINTL point, DWORD* effect) override { return next_->DragOver(keys, point, effect); }
  STDMETHODIMP DragLeave() override { return next_->DragLeave(); }
  STDMETHODIMP Drop(IDataObject* data, DWORD keys, POINTL point, DWORD* effect) override {
    Forwarder* forwarder = new Forwarder(data);
    const HRESULT result = next_->Drop(forwarder, keys, point, effect);
    forwarder->Release();
    return result;
  }

 private:
  IDropTarget* const next_;
};
