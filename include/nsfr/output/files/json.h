// Writes JSON objects.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace nsfr {

/// Members keep the order in which they were added.
class JsonObject {
public:
  JsonObject& text(const std::string& name, const std::string& value);
  /// 17 significant digits; null if the value is not finite.
  JsonObject& number(const std::string& name, double value);
  JsonObject& count(const std::string& name, std::uint64_t value);
  JsonObject& object(const std::string& name, const JsonObject& value);

  /// One member to a line, and a final line feed.
  std::string str() const;

private:
  std::vector<std::pair<std::string, std::string>> members_; ///< both already in JSON
};

} // namespace nsfr
