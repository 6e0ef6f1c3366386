#pragma once
#include <shldisp.h>

#include "item-stream.h"
#include "scenario.h"

// What a mail program puts into a drag or onto the clipboard.
class MailData : public Counted<IDataObject>, public IDataObjectAsyncCapability {
 public:
  explicit MailData(const Scenario& scenario) : scenario_(scenario) {
    if (scenario.is("paths")) offer(CF_HDROP, TYMED_HGLOBAL);
    if (scenario.is("shell")) offer(RegisterClipboardFormatW(L"Shell IDList Array"), TYMED_HGLOBAL);
    if (scenario.is("text")) offer(CF_UNICODETEXT, TYMED_HGLOBAL);
    if (scenario.is("wide")) offer(wideDescriptor_, TYMED_HGLOBAL);
    if (scenario.is("ansi")) offer(ansiDescriptor_, TYMED_HGLOBAL);
    if (scenario.is("wide") || scenario.is("ansi")) offer(contents_, TYMED_HGLOBAL | TYMED_ISTREAM | TYMED_ISTORAGE);
  }

  void leaveDragLoop() { inDragLoop_ = false; }
  void finishDrag() { freed_ = scenario_.is("fleeting") && !inOperation_; }

  ULONG openMedia() const {
    return std::count_if(media_.begin(), media_.end(), [](IUnknown* medium) { return referenceCount(medium) > 1; });
  }

  STDMETHODIMP QueryInterface(REFIID id, void** result) override {
    if (id != __uuidof(IDataObjectAsyncCapability) || !scenario_.is("async")) return Counted::QueryInterface(id, result);
    *result = static_cast<IDataObjectAsyncCapability*>(this);
    AddRef();
    return S_OK;
  }
  STDMETHODIMP_(ULONG) AddRef() override { return Counted::AddRef(); }
  STDMETHODIMP_(ULONG) Release() override { return Counted::Release(); }

  STDMETHODIMP QueryGetData(FORMATETC* request) override {
    const auto matches = [&](const FORMATETC& format) { return format.cfFormat == request->cfFormat; };
    return std::any_of(formats_.begin(), formats_.end(), matches) ? S_OK : DV_E_FORMATETC;
  }
  STDMETHODIMP EnumFormatEtc(DWORD, IEnumFORMATETC** result) override {
    return SHCreateStdEnumFmtEtc(formats_.size(), formats_.data(), result);
  }
  STDMETHODIMP GetData(FORMATETC* request, STGMEDIUM* medium) override {
    *medium = {};
    if (freed_) return E_UNEXPECTED;
    if (QueryGetData(request) != S_OK) return DV_E_FORMATETC;
    if (request->cfFormat == wideDescriptor_) return giveMemory(describe<FILEDESCRIPTORW>(), medium);
    if (request->cfFormat == ansiDescriptor_) return giveMemory(describe<FILEDESCRIPTORA>(), medium);
    if (request->cfFormat == contents_) return giveContents(*request, medium);
    if (request->cfFormat == CF_HDROP) return givePaths(medium);
    return giveMemory("", medium);
  }
  STDMETHODIMP SetData(FORMATETC*, STGMEDIUM*, BOOL) override {
    report("set-data");
    return E_NOTIMPL;
  }
  STDMETHODIMP GetDataHere(FORMATETC*, STGMEDIUM*) override { return E_NOTIMPL; }
  STDMETHODIMP GetCanonicalFormatEtc(FORMATETC*, FORMATETC*) override { return E_NOTIMPL; }
  STDMETHODIMP DAdvise(FORMATETC*, DWORD, IAdviseSink*, DWORD*) override { return OLE_E_ADVISENOTSUPPORTED; }
  STDMETHODIMP DUnadvise(DWORD) override { return OLE_E_ADVISENOTSUPPORTED; }
  STDMETHODIMP EnumDAdvise(IEnumSTATDATA**) override { return OLE_E_ADVISENOTSUPPORTED; }

  STDMETHODIMP SetAsyncMode(BOOL) override { return E_NOTIMPL; }
  STDMETHODIMP GetAsyncMode(BOOL* enabled) override {
    *enabled = TRUE;
    return S_OK;
  }
  STDMETHODIMP StartOperation(IBindCtx*) override {
    inOperation_ = true;
    report("operation-started");
    return S_OK;
  }
  STDMETHODIMP InOperation(BOOL* inOperation) override {
    *inOperation = inOperation_;
    return S_OK;
  }
  STDMETHODIMP EndOperation(HRESULT result, IBindCtx*, DWORD effect) override {
    inOperation_ = false;
    freed_ = true;
    if (scenario_.is("delayed")) {
      for (const Item& item : scenario_.items) DeleteFileW(item.path.c_str());
    }
    report("operation-ended", ",\"succeeded\":%s,\"effect\":%lu", SUCCEEDED(result) ? "true" : "false", effect);
    return S_OK;
  }

 private:
  void offer(CLIPFORMAT format, DWORD media) { formats_.push_back({format, nullptr, DVASPECT_CONTENT, -1, media}); }

  template <typename Value>
  static std::string bytesOf(const Value& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
  }

  static void setName(FILEDESCRIPTORW& record, const std::wstring& name) { name.copy(record.cFileName, MAX_PATH); }
  static void setName(FILEDESCRIPTORA& record, const std::wstring& name) {
    WideCharToMultiByte(CP_ACP, 0, name.c_str(), -1, record.cFileName, MAX_PATH, nullptr, nullptr);
  }

  template <typename Record>
  std::string describe() const {
    std::string bytes = bytesOf<UINT>(scenario_.items.size());
    for (const Item& item : scenario_.items) {
      Record record = {};
      setName(record, item.name);
      if (item.kind == "folder") {
        record.dwFlags = FD_ATTRIBUTES;
        record.dwFileAttributes = FILE_ATTRIBUTE_DIRECTORY;
      } else if (item.kind == "memory" || item.kind == "cut-memory") {
        record.dwFlags = FD_FILESIZE;
        record.nFileSizeLow = item.bytes().size() * (item.kind == "memory" ? 1 : 100);
      }
      bytes += bytesOf(record);
    }
    return bytes;
  }

  static HRESULT giveMemory(std::string bytes, STGMEDIUM* medium) {
    bytes.append(40, '\xAA');
    medium->tymed = TYMED_HGLOBAL;
    medium->hGlobal = GlobalAlloc(GMEM_MOVEABLE, bytes.size());
    bytes.copy(static_cast<char*>(GlobalLock(medium->hGlobal)), bytes.size());
    GlobalUnlock(medium->hGlobal);
    return S_OK;
  }

  HRESULT givePaths(STGMEDIUM* medium) const {
    if (scenario_.is("delayed") && (inDragLoop_ || !inOperation_)) return DV_E_FORMATETC;
    std::wstring paths;
    for (const Item& item : scenario_.items) {
      if (item.kind == "denied") return E_ACCESSDENIED;
      paths += item.path + L'\0';
    }
    paths += L'\0';
    const DROPFILES header = {sizeof header, {}, FALSE, TRUE};
    return giveMemory(bytesOf(header).append(reinterpret_cast<const char*>(paths.data()), paths.size() * 2), medium);
  }

  HRESULT giveContents(const FORMATETC& request, STGMEDIUM* medium) {
    if (static_cast<size_t>(request.lindex) >= scenario_.items.size()) return DV_E_LINDEX;
    const Item& item = scenario_.items[request.lindex];
    report("contents-asked", ",\"index\":%ld,\"openMedia\":%lu", request.lindex, openMedia());
    // Busy, and so deaf to every other call, for as long as the test keeps the item's file.
    while (item.kind == "busy" && GetFileAttributesW(item.path.c_str()) != INVALID_FILE_ATTRIBUTES) Sleep(20);
    if (item.kind == "hang") Sleep(INFINITE);
    if (item.kind == "denied" || item.kind == "folder") return E_ACCESSDENIED;

    const bool inMemory = item.kind == "memory" || item.kind == "cut-memory";
    const DWORD tymed = inMemory ? TYMED_HGLOBAL : item.kind == "storage" ? TYMED_ISTORAGE : TYMED_ISTREAM;
    if (scenario_.is("picky") ? request.tymed != tymed : !(request.tymed & tymed)) return DV_E_TYMED;
    if (inMemory) return giveMemory(item.bytes(), medium);

    medium->tymed = tymed;
    if (tymed == TYMED_ISTREAM) {
      medium->pstm = new ItemStream(item.bytes(), item.kind == "huge" ? 1024 : 1, item.kind == "breaking", freed_);
      return keepCounting(medium->pstm);
    }
    const DWORD mode = STGM_READ | STGM_SHARE_DENY_WRITE;
    const HRESULT result = StgOpenStorage(item.path.c_str(), nullptr, mode, nullptr, 0, &medium->pstg);
    return FAILED(result) ? result : keepCounting(medium->pstg);
  }

  HRESULT keepCounting(IUnknown* medium) {
    medium->AddRef();
    media_.push_back(medium);
    return S_OK;
  }

  const Scenario& scenario_;
  const CLIPFORMAT wideDescriptor_ = RegisterClipboardFormatW(L"FileGroupDescriptorW");
  const CLIPFORMAT ansiDescriptor_ = RegisterClipboardFormatW(L"FileGroupDescriptor");
  const CLIPFORMAT contents_ = RegisterClipboardFormatW(L"FileContents");
  std::vector<FORMATETC> formats_;
  std::vector<IUnknown*> media_;
  bool inDragLoop_ = true;
  bool inOperation_ = false;
  bool freed_ = false;
};
