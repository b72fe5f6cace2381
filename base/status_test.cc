#include "base/status.h"

#include <gtest/gtest.h>

#include <memory>
#include <string>

namespace rtshim {
namespace {

TEST(StatusTest, UpdateKeepsTheFirstFailure) {
  Status status;
  status.Update(OkStatus());
  EXPECT_TRUE(status.ok());
  status.Update(NotFound("first"));
  status.Update(Failure("second"));
  EXPECT_TRUE(status.is_not_found());
  EXPECT_EQ(status.message(), "first");
}

TEST(StatusOrTest, HoldsAValueOrAFailure) {
  const StatusOr<std::string> text = "text";
  EXPECT_TRUE(text.ok() && text.status().ok());
  EXPECT_EQ(*text, "text");

  const StatusOr<std::string> failed = Failure("why");
  EXPECT_FALSE(failed.ok());
  EXPECT_EQ(failed.status().message(), "why");
  EXPECT_EQ(failed.value_or("other"), "other");
  EXPECT_THROW(failed.value(), std::bad_optional_access);
}

TEST(StatusOrTest, MovesItsValueOut) {
  StatusOr<std::unique_ptr<int>> owner = std::make_unique<int>(7);
  const std::unique_ptr<int> taken = *std::move(owner);
  EXPECT_EQ(*taken, 7);
}

}  // namespace
}  // namespace rtshim
