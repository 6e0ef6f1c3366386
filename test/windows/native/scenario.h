#pragma once
#include <fstream>
#include <iterator>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "common.h"

inline std::wstring widen(const std::string& utf8) {
  std::wstring wide(utf8.size(), 0);
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), utf8.size(), wide.data(), wide.size()));
  return wide;
}

// The kinds and the traits are listed in ../support/desktop.ts.
struct Item {
  std::string kind;
  std::wstring name;
  std::wstring path;

  std::string bytes() const {
    std::ifstream file(path.c_str(), std::ios::binary);
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
  }
};

// A line of traits, then a line for each item: its kind, name and file, with tabs between.
struct Scenario {
  std::set<std::string> traits;
  std::vector<Item> items;

  explicit Scenario(const wchar_t* path) {
    std::ifstream file(path);
    std::string line, kind, name;
    std::getline(file, line);
    std::istringstream words(line);
    traits.insert(std::istream_iterator<std::string>(words), {});
    while (std::getline(file, kind, '\t') && std::getline(file, name, '\t') && std::getline(file, line)) {
      items.push_back({kind, widen(name), widen(line)});
    }
  }

  bool is(const char* trait) const { return traits.count(trait) > 0; }
};
