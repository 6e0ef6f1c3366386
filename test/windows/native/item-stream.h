#pragma once
#include <algorithm>
#include <string>

#include "common.h"

// An attachment as awkward as a stream may be: it starts out at its end, and gives less than it is asked for.
class ItemStream : public Counted<IStream> {
 public:
  ItemStream(std::string bytes, size_t repeats, bool breaks, const bool& freed)
      : bytes_(std::move(bytes)), size_(bytes_.size() * repeats), position_(size_), breaks_(breaks), freed_(freed) {}

  STDMETHODIMP Read(void* into, ULONG capacity, ULONG* read) override {
    *read = 0;
    if (freed_) return STG_E_REVERTED;
    if (position_ == size_) return breaks_ ? STG_E_READFAULT : S_FALSE;
    const size_t offset = position_ % bytes_.size();
    *read = bytes_.copy(static_cast<char*>(into), std::min<size_t>(capacity, kLargestRead), offset);
    position_ += *read;
    report("read", ",\"position\":%lu", static_cast<unsigned long>(position_));
    return S_OK;
  }
  STDMETHODIMP Seek(LARGE_INTEGER offset, DWORD origin, ULARGE_INTEGER* position) override {
    if (origin != STREAM_SEEK_SET) return STG_E_INVALIDFUNCTION;
    position_ = offset.QuadPart;
    if (position) position->QuadPart = position_;
    return S_OK;
  }

  STDMETHODIMP Write(const void*, ULONG, ULONG*) override { return E_NOTIMPL; }
  STDMETHODIMP SetSize(ULARGE_INTEGER) override { return E_NOTIMPL; }
  STDMETHODIMP CopyTo(IStream*, ULARGE_INTEGER, ULARGE_INTEGER*, ULARGE_INTEGER*) override { return E_NOTIMPL; }
  STDMETHODIMP Commit(DWORD) override { return E_NOTIMPL; }
  STDMETHODIMP Revert() override { return E_NOTIMPL; }
  STDMETHODIMP LockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
  STDMETHODIMP UnlockRegion(ULARGE_INTEGER, ULARGE_INTEGER, DWORD) override { return E_NOTIMPL; }
  STDMETHODIMP Stat(STATSTG*, DWORD) override { return E_NOTIMPL; }
  STDMETHODIMP Clone(IStream**) override { return E_NOTIMPL; }

 private:
  static constexpr size_t kLargestRead = 700000;
  const std::string bytes_;
  const size_t size_;
  size_t position_;
  const bool breaks_;
  const bool& freed_;
};
