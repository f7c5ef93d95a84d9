#include "nsfr/output/checkpoint/checkpoint_file.h"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <numeric>
#include <sstream>

#include "nsfr/base/text.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/shared_file.h"

namespace nsfr {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "checkpoints are little-endian");

constexpr std::string_view magic = "nsfr checkpoint\n";
constexpr std::size_t word = sizeof(std::uint32_t);
constexpr std::size_t preamble = magic.size() + 2 * word; // with the version and the text's length

Error damage(const std::string& how) {
  return {ExitStatus::bad_input, how};
}

template <typename Number>
std::string_view bytes_of(const Number* numbers, std::size_t count = 1) {
  return {reinterpret_cast<const char*>(numbers), count * sizeof(Number)};
}

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t value = 0;
  std::memcpy(&value, bytes.data() + offset, word);
  return value;
}

std::uint32_t crc(std::string_view bytes, std::uint32_t so_far = 0) {
  return crc32_z(so_far, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

/// With the header's checksum and the id in it, a record from another place or file is caught too.
std::uint32_t record_checksum(std::uint32_t header_checksum, CellId id, std::string_view values) {
  return crc(values, crc(bytes_of(&id), header_checksum));
}

std::uint64_t record_size(std::size_t values_per_cell) {
  return values_per_cell * sizeof(double) + word;
}

std::string encode(const CheckpointHeader& header) {
  std::string text;
  for (const auto& [group, facts] : header)
    for (const auto& [name, value] : facts) {
      text.append(group).append("/").append(name).append(" = ");
      text.append(replace_all(value, "\n", " ")).append("\n");
    }
  const auto length = static_cast<std::uint32_t>(text.size());
  std::string start(magic);
  start.append(bytes_of(&checkpoint_version)).append(bytes_of(&length)).append(text);
  const std::uint32_t checksum = crc(start);
  return start.append(bytes_of(&checksum));
}

std::vector<int> cells_by_id(const Mesh& mesh) {
  std::vector<int> order(mesh.cells().size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return mesh.cells()[a].id < mesh.cells()[b].id; });
  return order;
}

} // namespace

void write_checkpoint_file(const std::filesystem::path& path, const Mesh& mesh,
                           CheckpointHeader header, std::size_t values_per_cell,
                           const std::function<std::vector<double>(int cell)>& values_of) {
  const Communicator& communicator = mesh.communicator();
  header["records"] = {{"count", std::to_string(mesh.n_cells())},
                       {"values", std::to_string(values_per_cell)}};
  std::string start = encode(header);
  communicator.broadcast(start); // the ranks' timings differ
  const std::uint32_t header_checksum = word_at(start, start.size() - word);

  SharedFile file(path, communicator);
  file.append(start);
  file.grow(mesh.n_cells() * record_size(values_per_cell));
  communicator.fail_together([&] {
    constexpr std::size_t largest_block = std::size_t{1} << 22;
    std::string block; // of records that follow one another
    std::uint64_t block_offset = 0;
    for (const int cell : cells_by_id(mesh)) {
      const CellId id = mesh.cells()[cell].id;
      const std::uint64_t offset = start.size() + id * record_size(values_per_cell);
      if (offset != block_offset + block.size() || block.size() >= largest_block) {
        file.write_at(block_offset, block);
        block.clear();
        block_offset = offset;
      }
      const std::vector<double> values = values_of(cell);
      const std::string_view bytes = bytes_of(values.data(), values.size());
      const std::uint32_t checksum = record_checksum(header_checksum, id, bytes);
      block.append(bytes).append(bytes_of(&checksum));
    }
    file.write_at(block_offset, block);
  });
  file.commit();
}

CheckpointFile::CheckpointFile(std::filesystem::path path, const Communicator& communicator)
    : path_(std::move(path)) {
  std::string start;
  communicator.fail_together([&] {
    in_.open(path_, std::ios::binary);
    if (!in_) {
      const std::string reason = std::strerror(errno);
      throw damage(communicator.is_root()
                       ? "it cannot be read: " + reason
                       : "rank 0 can read it, but rank " + std::to_string(communicator.rank()) +
                             " cannot: " + reason);
    }
    if (communicator.is_root())
      start = read_start();
  });
  communicator.broadcast(start);
  parse(start);
  if (version_ > checkpoint_version)
    return;
  communicator.on_root([&] {
    const auto length = static_cast<double>(in_.seekg(0, std::ios::end).tellg());
    const double expected =
        first_record_ +
        number("records", "count") * (number("records", "values") * sizeof(double) + word);
    if (length != expected)
      throw damage(length < expected ? "it is cut short" : "it is too long");
  });
}

/// All that comes before the records.
std::string CheckpointFile::read_start() {
  constexpr std::uint32_t longest_text = 1 << 24;
  std::string start(preamble, '\0');
  if (!in_.read(start.data(), preamble))
    throw damage("it is cut short");
  if (!starts_with(start, magic))
    throw damage("it does not begin as a checkpoint does");
  const std::size_t length = std::min(word_at(start, preamble - word), longest_text);
  start.resize(preamble + length + word);
  if (!in_.read(&start[preamble], static_cast<std::streamsize>(length + word)))
    throw damage("it is cut short");
  if (crc(std::string_view(start).substr(0, preamble + length)) !=
      word_at(start, preamble + length))
    throw damage("the checksum of its header is wrong");
  return start;
}

void CheckpointFile::parse(const std::string& start) {
  version_ = word_at(start, magic.size());
  header_checksum_ = word_at(start, start.size() - word);
  first_record_ = start.size();
  std::istringstream lines(start.substr(preamble, start.size() - preamble - word));
  for (std::string line; std::getline(lines, line);) {
    const std::size_t slash = line.find('/');
    const std::size_t equals = line.find(" = ");
    if (slash < equals && equals != std::string::npos)
      header_[line.substr(0, slash)][line.substr(slash + 1, equals - slash - 1)] =
          line.substr(equals + 3);
  }
  values_per_cell_ = static_cast<std::size_t>(number("records", "values"));
}

const Facts& CheckpointFile::facts(const std::string& group) const {
  static const Facts none;
  const auto found = header_.find(group);
  return found == header_.end() ? none : found->second;
}

double CheckpointFile::number(const std::string& group, const std::string& name) const {
  const auto found = facts(group).find(name);
  return found == facts(group).end() ? 0 : parse_number(found->second).value_or(0);
}

void CheckpointFile::verify(const Mesh& mesh) {
  mesh.communicator().fail_together([&] {
    for (const int cell : cells_by_id(mesh))
      read_cell(mesh.cells()[cell].id);
  });
}

std::vector<double> CheckpointFile::read_cell(CellId id) {
  std::string record(record_size(values_per_cell_), '\0');
  in_.seekg(static_cast<std::streamoff>(first_record_ + id * record.size()));
  in_.read(record.data(), static_cast<std::streamsize>(record.size()));
  const std::string_view bytes(record.data(), record.size() - word);
  if (!in_ || record_checksum(header_checksum_, id, bytes) != word_at(record, bytes.size()))
    throw damage("the checksum of cell " + std::to_string(id) + " is wrong");
  std::vector<double> values(values_per_cell_);
  std::memcpy(values.data(), bytes.data(), bytes.size());
  return values;
}

} // namespace nsfr
