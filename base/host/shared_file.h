// An open file that processes map in order to share memory.

#ifndef RTSHIM_BASE_HOST_SHARED_FILE_H_
#define RTSHIM_BASE_HOST_SHARED_FILE_H_

#include <cstdint>
#include <string>

namespace rtshim::host {

class SharedFile {
 public:
  // A file without a name, which only children can come by.
  static SharedFile Anonymous(const char* label);
  // Opens or creates the file, and locks it until this object ends. It is the
  // file that is at `path` once the lock is had.
  static SharedFile Locked(const std::string& path);
  // Takes over a descriptor, or a negated error number.
  explicit SharedFile(int64_t descriptor) : descriptor_(descriptor) {}
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile();

  int descriptor() const { return static_cast<int>(descriptor_); }
  // The error number if the file is not open, and otherwise 0.
  int64_t error() const { return descriptor_ < 0 ? -descriptor_ : 0; }
  // Negative if it is no regular file.
  int64_t Size() const;

  bool Resize(int64_t size) const;
  // Null if that fails. The mapping outlives this object.
  void* Map(int64_t size) const;

  static bool Remove(const std::string& path);

 private:
  const int64_t descriptor_;
};

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_SHARED_FILE_H_
