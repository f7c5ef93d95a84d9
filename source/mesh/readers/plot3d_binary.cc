#include <algorithm>
#include <cstring>

#include "mesh/readers/plot3d.h"
#include "nsfr/base/text.h"

namespace nsfr {
namespace {

// One guess at how the file was written.
struct Encoding {
  bool swapped = false;
  bool has_marks = false; ///< Fortran puts a record's length before it and after it
  bool has_count = false;
  bool is_single = false;
};

// Gives zeros past the end of the bytes, and then is no longer good.
class BinaryReader {
public:
  BinaryReader(std::string_view bytes, const Encoding& encoding)
      : bytes_(bytes), encoding_(encoding) {}

  bool good() const { return good_; }
  std::size_t bytes_left() const { return bytes_.size(); }

  template <typename Number>
  void append(std::size_t count, std::vector<double>& values) {
    good_ = good_ && count <= bytes_.size() / sizeof(Number);
    for (; good_ && count > 0; --count)
      values.push_back(take<Number>());
  }
  void mark(std::size_t record_bytes) {
    if (encoding_.has_marks)
      good_ = good_ && bytes_.size() >= 4 && take<std::uint32_t>() == record_bytes;
  }
  std::vector<double> integer_record(std::size_t count) {
    std::vector<double> values;
    mark(4 * count);
    append<std::int32_t>(count, values);
    mark(4 * count);
    return values;
  }

private:
  template <typename Number>
  Number take() {
    std::array<char, sizeof(Number)> raw{};
    bytes_.remove_prefix(bytes_.copy(raw.data(), raw.size()));
    if (encoding_.swapped)
      std::reverse(raw.begin(), raw.end());
    Number value{};
    std::memcpy(&value, raw.data(), raw.size());
    return value;
  }

  std::string_view bytes_;
  Encoding encoding_;
  bool good_ = true;
};

bool try_to_read(std::string_view bytes, const Encoding& encoding, Plot3dGrid& grid) {
  BinaryReader in(bytes, encoding);
  const std::vector<double> count = encoding.has_count ? in.integer_record(1) : std::vector{1.};
  if (!in.good() || count[0] < 1)
    return false;
  const std::vector<double> sizes =
      in.integer_record(grid.n_coordinates * static_cast<std::size_t>(count[0]));
  if (!in.good() || !grid.set_blocks(sizes))
    return false;

  const int flags = grid.has_iblank ? 1 : 0;
  const std::size_t node_bytes = grid.n_coordinates * (encoding.is_single ? 4 : 8) + 4 * flags;
  const std::size_t mark_bytes = encoding.has_marks ? 8 * grid.blocks.size() : 0;
  if (grid.n_values() / (grid.n_coordinates + flags) * node_bytes + mark_bytes != in.bytes_left())
    return false;
  for (const Block& block : grid.blocks) {
    in.mark(node_bytes * block.n_nodes());
    if (encoding.is_single)
      in.append<float>(grid.n_coordinates * block.n_nodes(), grid.values);
    else
      in.append<double>(grid.n_coordinates * block.n_nodes(), grid.values);
    in.append<std::int32_t>(flags * block.n_nodes(), grid.values);
    in.mark(node_bytes * block.n_nodes());
  }
  return in.good();
}

} // namespace

// A number under 65536 has two zero bytes together, which text has only in UTF-32.
bool starts_with_binary_number(std::string_view bytes) {
  using namespace std::string_view_literals;
  return bytes.size() >= 4 && (bytes.substr(0, 2) == "\0\0"sv || bytes.substr(2, 2) == "\0\0"sv) &&
         !starts_with(bytes, "\xFF\xFE") && bytes.substr(2, 2) != "\xFE\xFF";
}

Plot3dGrid parse_plot3d_binary(std::string_view bytes, const std::string& path) {
  // Record marks come first, as the strongest evidence, and iblank flags last.
  for (int guess = 0; guess < 64; ++guess) {
    const auto bit = [guess](int index) { return (guess >> index & 1) != 0; };
    Plot3dGrid grid{{}, bit(3) ? 2 : 3, bit(4), {}};
    if (try_to_read(bytes, {bit(0), !bit(5), !bit(1), bit(2)}, grid))
      return grid;
  }
  throw InputFault({path, 0, ""},
                   "the file starts with a binary number as a Plot3D grid does, but its " +
                       counted(bytes.size(), "byte") +
                       " fit no layout of such a grid, so it is truncated or of another format",
                   "Copy it again, or save it as Gmsh, SU2, Abaqus, CGNS or Plot3D");
}

} // namespace nsfr
