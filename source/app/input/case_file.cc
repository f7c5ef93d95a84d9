#include "nsfr/app/input/case_file.h"

#include <algorithm>

#include "nsfr/base/text.h"

namespace nsfr {

const Block* Block::find(const std::string& block_name) const {
  for (const Block& block : blocks)
    if (same_name(block.name, block_name))
      return &block;
  return nullptr;
}

std::vector<Setting> Block::flattened() const {
  std::vector<Setting> result = settings;
  for (const Block& block : blocks)
    for (const Setting& setting : block.flattened())
      result.push_back({block.name + "/" + setting.key, setting.value, setting.origin});
  return result;
}

void CaseFile::override_with(const Setting& setting) {
  const std::size_t slash = setting.key.rfind('/');
  const std::string name = setting.key.substr(0, slash);
  auto block = std::find_if(content.blocks.begin(), content.blocks.end(),
                            [&](const Block& other) { return same_name(other.name, name); });
  if (block == content.blocks.end())
    block = content.blocks.insert(block, {name, setting.origin, {}, {}});
  block->settings.push_back({setting.key.substr(slash + 1), setting.value, setting.origin});
}

Parameters CaseFile::parameters() const {
  Parameters result(content.origin.file);
  for (const Complaint& fault : faults)
    result.add_fault(fault);
  for (const Setting& setting : content.settings)
    result.set(setting.key, setting.value, setting.origin);
  for (const Block& block : content.blocks)
    if (!block.name.empty() && !same_name(block.name, "Study")) {
      result.open(block.name, block.origin);
      for (const Setting& setting : block.flattened())
        result.set(block.name + "/" + setting.key, setting.value, setting.origin);
    }
  return result;
}

std::string tidy_key(const std::string& key) {
  const std::size_t slash = key.rfind('/');
  if (slash == std::string::npos)
    return trim(key);
  return trim(key.substr(0, slash)) + "/" + trim(key.substr(slash + 1));
}

Setting split_assignment(const std::string& text, const Origin& origin) {
  const std::size_t equals = text.find('=', text.find('/'));
  if (equals == std::string::npos)
    return {"", "", origin};
  return {tidy_key(plain_text(text.substr(0, equals))), trim(text.substr(equals + 1)), origin};
}

} // namespace nsfr
