#include "cli/sweep/workspace.h"

#include <unistd.h>

#include <chrono>
#include <deque>
#include <set>
#include <utility>
#include <vector>

namespace rtshim::sweep {
namespace {

namespace fs = std::filesystem;

// Every entry is looked at after every run.
constexpr size_t kEntryBudget = 500;
constexpr uintmax_t kByteBudget = 64 << 20;
constexpr uintmax_t kLargestCopy = 16 << 20;

std::vector<fs::directory_entry> List(const fs::path& folder) {
  std::set<fs::directory_entry> sorted;
  for (const fs::directory_entry& entry : fs::directory_iterator(
           folder, fs::directory_options::skip_permission_denied)) {
    if (entry.path().extension() != kRunsExtension) sorted.insert(entry);
  }
  return {sorted.begin(), sorted.end()};
}

bool WorthCopying(const fs::directory_entry& file, uintmax_t bytes_left) {
  return access(file.path().c_str(), R_OK | W_OK) == 0 &&
         access(file.path().c_str(), X_OK) != 0 &&
         file.file_size() <= std::min(kLargestCopy, bytes_left);
}

}  // namespace

Workspace::Workspace(fs::path path) : path_(std::move(path)) {
  fs::remove_all(path_);
  fs::create_directories(path_);
  std::deque<fs::directory_entry> queue;
  const auto enter = [&](const std::vector<fs::directory_entry>& inside) {
    queue.insert(queue.end(), inside.begin(), inside.end());
  };
  enter(List(origin_));
  uintmax_t bytes_left = kByteBudget;
  for (; !queue.empty(); queue.pop_front()) {
    const fs::directory_entry& source = queue.front();
    const fs::path name = source.path().lexically_relative(origin_);
    std::error_code gone;
    const fs::file_type type = source.symlink_status(gone).type();
    Entry entry{fs::file_type::symlink, {}};
    if (type == fs::file_type::directory &&
        !name.filename().string().starts_with('.')) {
      const std::vector<fs::directory_entry> inside = List(source);
      if (entries_.size() + queue.size() + inside.size() <= kEntryBudget) {
        entry.type = type;
        enter(inside);
      }
    } else if (type == fs::file_type::regular &&
               entries_.size() < kEntryBudget &&
               WorthCopying(source, bytes_left)) {
      entry.type = type;
      bytes_left -= source.file_size();
    }
    Place(name, entry);
    entries_.emplace(name, entry);
  }
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void Workspace::Place(const fs::path& name, Entry& entry) const {
  if (entry.type == fs::file_type::directory) {
    fs::create_directory(path_ / name);
  } else if (entry.type == fs::file_type::symlink) {
    fs::create_symlink(origin_ / name, path_ / name);
  } else if (fs::exists(origin_ / name)) {
    fs::copy_file(origin_ / name, path_ / name);
    // In the past, so that a write within the same tick of the clock shows.
    fs::last_write_time(path_ / name, fs::last_write_time(origin_ / name) -
                                          std::chrono::seconds(1));
    entry.written = fs::last_write_time(path_ / name);
  }
}

void Workspace::Collect(const fs::path& destination) {
  std::vector<fs::path> made;
  size_t intact = 0;
  for (fs::recursive_directory_iterator item(path_), end; item != end; ++item) {
    const fs::path name =
        item->path().native().substr(path_.native().size() + 1);
    const auto known = entries_.find(name);
    const fs::file_type type = item->is_symlink()     ? fs::file_type::symlink
                               : item->is_directory() ? fs::file_type::directory
                                                      : fs::file_type::regular;
    if (known != entries_.end() && known->second.type == type &&
        (type != fs::file_type::regular ||
         item->last_write_time() == known->second.written)) {
      ++intact;
    } else {
      made.push_back(name);
      item.disable_recursion_pending();
    }
  }
  for (const fs::path& name : made) {
    fs::create_directories((destination / name).parent_path());
    fs::rename(path_ / name, destination / name);
  }
  if (intact == entries_.size()) return;
  for (auto& [name, entry] : entries_) {
    if (!fs::exists(fs::symlink_status(path_ / name))) Place(name, entry);
  }
}

}  // namespace rtshim::sweep
