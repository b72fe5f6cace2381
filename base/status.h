// The outcome of something that can fail with a message for the user.
//
// Abseil's Status would do, but Debian's static build of it does not link into
// a shared library, and the runtime must hide its libraries from the program.

#ifndef RTSHIM_BASE_STATUS_H_
#define RTSHIM_BASE_STATUS_H_

#include <concepts>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace rtshim {

class [[nodiscard]] Status {
 public:
  enum class Code : uint8_t { kOk, kFailed, kNotFound };

  Status() = default;
  Status(Code code, std::string_view message)
      : code_(code), message_(message) {}

  bool ok() const { return code_ == Code::kOk; }
  bool is_not_found() const { return code_ == Code::kNotFound; }
  const std::string& message() const { return message_; }

  // Keeps the first failure.
  void Update(const Status& later) {
    if (ok()) *this = later;
  }
  void IgnoreError() const {}

  friend std::ostream& operator<<(std::ostream& out, const Status& status) {
    return out << (status.ok() ? "ok" : status.message_);
  }

 private:
  Code code_ = Code::kOk;
  std::string message_;
};

inline Status OkStatus() { return {}; }

inline Status Failure(std::string_view message) {
  return {Status::Code::kFailed, message};
}

inline Status NotFound(std::string_view message) {
  return {Status::Code::kNotFound, message};
}

// A value, or the failure that prevented it.
template <typename T>
class [[nodiscard]] StatusOr {
 public:
  // NOLINTBEGIN(google-explicit-constructor): either is simply returned.
  StatusOr(Status failure) : status_(std::move(failure)) {}
  template <std::convertible_to<T> U = T>
    requires(!std::same_as<std::remove_cvref_t<U>, StatusOr> &&
             !std::same_as<std::remove_cvref_t<U>, Status>)
  StatusOr(U&& value) : value_(std::forward<U>(value)) {}
  // NOLINTEND(google-explicit-constructor)

  bool ok() const { return value_.has_value(); }
  const Status& status() const { return status_; }

  // These throw std::bad_optional_access if there is no value.
  // NOLINTBEGIN(bugprone-unchecked-optional-access)
  T& value() & { return value_.value(); }
  const T& value() const& { return value_.value(); }
  T&& value() && { return std::move(value_).value(); }
  // NOLINTEND(bugprone-unchecked-optional-access)

  T& operator*() & { return value(); }
  const T& operator*() const& { return value(); }
  T&& operator*() && { return std::move(*this).value(); }
  T* operator->() { return &value(); }
  const T* operator->() const { return &value(); }

  T value_or(T otherwise) const {
    return value_.value_or(std::move(otherwise));
  }

 private:
  Status status_;
  std::optional<T> value_;
};

}  // namespace rtshim

#endif  // RTSHIM_BASE_STATUS_H_
