#include "nsfr/mesh/readers/gmsh_file.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <limits>

#include "mesh/readers/gmsh_scanner.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t max_file_gigabytes = 4; // also keeps every index within an int
constexpr std::size_t header_bytes = 1 << 16;

std::string shell_word(const fs::path& path) {
  const std::string quoted = replace_all(path.string(), "'", "'\\''");
  const bool plain = quoted.find_first_of(" \t\"'\\$&|;<>()*?#`![]{}~") == std::string::npos;
  return plain ? quoted : "'" + quoted + "'";
}

// -3 also serves a plane geometry, which has no volume to mesh.
std::string gmsh_command(const fs::path& geometry) {
  return "gmsh -3 " + shell_word(geometry) + " -o " +
         shell_word(fs::path(geometry).replace_extension(".msh"));
}

std::uintmax_t checked_size(const fs::path& path, const Origin& setting) {
  const std::string name = "'" + path.string() + "'";
  if (same_name(path.extension().string(), ".geo"))
    throw InputFault(setting, name + " is a Gmsh geometry script, not a mesh",
                     "Run `" + gmsh_command(path) + "` and set File to the .msh file");
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    const fs::path geometry = fs::path(path).replace_extension(".geo");
    throw InputFault(setting, "the mesh file " + name + " does not exist",
                     fs::exists(geometry, error)
                         ? "Make it with `" + gmsh_command(geometry) + "`"
                         : "Check the path; one in a case file is relative to that file");
  }
  if (!error && !fs::is_regular_file(status))
    throw InputFault(setting, name + (fs::is_directory(status) ? " is a directory" : " is no file"),
                     "Name a Gmsh .msh file");
  const std::uintmax_t size = fs::file_size(path, error);
  if (error)
    throw InputFault(setting, "cannot read " + name + ": " + error.message(), "Check the path");
  if (size > max_file_gigabytes << 30)
    throw InputFault(
        setting,
        name + " is larger than the limit of " + std::to_string(max_file_gigabytes) + " GiB",
        "Save a coarser mesh and use Refinements");
  return size;
}

void check_header(std::string header, const fs::path& path) {
  decode_wide_text(header);
  if (header.find("$MeshFormat") != std::string::npos)
    return;
  const Origin origin{path.string(), 1, ""};
  if (header.find_first_not_of(" \t\r\n") == std::string::npos)
    throw InputFault(origin, "the mesh file is empty", "Save it again from Gmsh");
  if (starts_with("$MeshFormat", header))
    throw InputFault(origin, "the file is truncated within its first line", "Copy it again");
  for (const char* magic : {"\x1F\x8B", "PK\x03\x04", "BZh", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD"})
    if (starts_with(header, magic))
      throw InputFault(origin, "the mesh file is compressed", "Unpack it first");
  if (starts_with(header, "version https://git-lfs"))
    throw InputFault(origin, "the file is a Git LFS pointer, not the mesh", "Run `git lfs pull`");
  if (starts_with(header, "$NOD"))
    throw InputFault(origin, "the file has Gmsh format 1, and only 2.2 and 4.1 are read",
                     "Convert it: gmsh OLD.msh -save -format msh41 -o NEW.msh");
  throw InputFault(origin,
                   "this is not a Gmsh mesh: it starts with " +
                       excerpt(header.substr(0, header.find_first_of("\r\n"))) +
                       " instead of $MeshFormat",
                   "Save the mesh from Gmsh in format 2.2 or 4.1");
}

} // namespace

std::string GmshFile::group_name(int dimension, int tag) const {
  const auto entry = physical_names.find({dimension, tag});
  if (entry != physical_names.end())
    return entry->second;
  return tag < 0 ? "untagged" : std::to_string(tag);
}

int GmshFile::whole_entity(const GmshElement& element) const {
  const int dimension = element.type->dimension();
  const auto part = entity_parts.find({dimension, element.entity});
  return part != entity_parts.end() && part->second.parent.first == dimension
             ? part->second.parent.second
             : element.entity;
}

std::vector<int> GmshFile::physical_tags(const GmshElement& element) const {
  if (element.physical > 0)
    return {element.physical};
  std::vector<int> tags;
  const auto entry = physical_tags_of_entity.find({element.type->dimension(), element.entity});
  if (entry != physical_tags_of_entity.end())
    for (const int tag : entry->second)
      if (tag != std::numeric_limits<int>::min())
        tags.push_back(std::abs(tag)); // the sign is an orientation
  return tags;
}

std::string list_elements(const std::vector<GmshElement>& elements) {
  std::map<Shape, std::uint64_t, std::greater<>> counts;
  for (const GmshElement& element : elements)
    ++counts[element.type->shape];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [shape, count] : counts)
    parts.push_back(count_text(count, shape));
  return parts.empty() ? "no elements" : list_names(parts);
}

GmshFile read_gmsh_file(const fs::path& path, const Origin& setting) {
  const std::size_t size = checked_size(path, setting);
  std::ifstream stream(path, std::ios::binary);
  std::string bytes;
  const auto read_up_to = [&](std::size_t end) {
    const std::size_t start = bytes.size();
    bytes.resize(end);
    if (!stream.read(bytes.data() + start, static_cast<std::streamsize>(end - start)))
      throw InputFault(setting, "cannot read '" + path.string() + "': " + std::strerror(errno),
                       "Check the file's permissions");
  };
  read_up_to(std::min(size, header_bytes));
  check_header(bytes, path);
  read_up_to(size);
  // A Windows shell writes UTF-16 when it redirects text. Damage shows later, as truncation.
  decode_wide_text(bytes);
  return parse_gmsh(bytes, path.string());
}

} // namespace nsfr
