// A private copy of the current folder, so that runs find their inputs by
// relative paths and still cannot overwrite each other's output.
//
// Folders are made anew and small files are copied, nearest first, up to a
// budget. Programs, large files, hidden folders and whatever is beyond the
// budget are symbolic links. One workspace serves many runs, one at a time.

#ifndef RTSHIM_CLI_SWEEP_WORKSPACE_H_
#define RTSHIM_CLI_SWEEP_WORKSPACE_H_

#include <filesystem>
#include <map>

namespace rtshim::sweep {

// Its functions throw std::filesystem::filesystem_error.
class Workspace {
 public:
  // Replaces whatever is at `path`. Sweeps' own folders are left out.
  explicit Workspace(std::filesystem::path path);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  const std::filesystem::path& path() const { return path_; }

  // Moves what a run has made or changed to `destination`, and puts back what
  // it has changed or removed.
  void Collect(const std::filesystem::path& destination);

 private:
  struct Entry {
    std::filesystem::file_type type;
    std::filesystem::file_time_type written;  // Of a copy.
  };

  void Place(const std::filesystem::path& name, Entry& entry) const;

  const std::filesystem::path origin_ = std::filesystem::current_path();
  const std::filesystem::path path_;
  std::map<std::filesystem::path, Entry> entries_;  // By relative path.
};

// The ending of the folder that holds a sweep's runs.
inline constexpr char kRunsExtension[] = ".runs";

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_WORKSPACE_H_
