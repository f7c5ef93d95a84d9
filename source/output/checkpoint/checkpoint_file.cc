#include "nsfr/output/checkpoint/checkpoint_file.h"

#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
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

/// Of one read or write.
constexpr std::size_t largest_block = std::size_t{1} << 25;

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

std::uint64_t record_size(std::size_t id_size, std::size_t values_per_cell) {
  return id_size + values_per_cell * sizeof(double) + word;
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
  const std::uint64_t size = record_size(sizeof(CellId), values_per_cell);
  file.grow(mesh.n_cells() * size);
  const std::uint64_t n_cells = mesh.cells().size();
  std::uint64_t n_up_to_ours = 0;
  MPI_Scan(&n_cells, &n_up_to_ours, 1, MPI_UINT64_T, MPI_SUM, communicator.handle());
  communicator.fail_together([&] {
    std::uint64_t offset = start.size() + (n_up_to_ours - n_cells) * size;
    std::string block;
    block.reserve(std::min(n_cells * size, largest_block + size));
    for (std::uint64_t cell = 0; cell < n_cells; ++cell) {
      const CellId id = mesh.cells()[cell].id;
      const std::vector<double> values = values_of(static_cast<int>(cell));
      const std::string_view bytes = bytes_of(values.data(), values.size());
      const std::uint32_t checksum = record_checksum(header_checksum, id, bytes);
      block.append(bytes_of(&id)).append(bytes).append(bytes_of(&checksum));
      if (block.size() >= largest_block || cell + 1 == n_cells) {
        file.write_at(offset, block);
        offset += block.size();
        block.clear();
      }
    }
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
        number("records", "count") * static_cast<double>(record_size(id_size(), values_per_cell_));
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

CellRecords CheckpointFile::read_records(const Communicator& communicator) {
  const auto count = static_cast<std::uint64_t>(number("records", "count"));
  const std::uint64_t first = count * communicator.rank() / communicator.size();
  const std::uint64_t last = count * (communicator.rank() + 1) / communicator.size();
  const std::uint64_t size = record_size(id_size(), values_per_cell_);
  const std::uint64_t in_block = std::max<std::uint64_t>(1, largest_block / size);
  std::optional<CellRecords> records;
  communicator.fail_together([&] {
    records.emplace(values_per_cell_, last - first);
    in_.seekg(static_cast<std::streamoff>(first_record_ + first * size));
    std::string block;
    for (std::uint64_t index = first; index < last; ++index) {
      if ((index - first) % in_block == 0) {
        block.resize(std::min(in_block, last - index) * size);
        in_.read(block.data(), static_cast<std::streamsize>(block.size()));
      }
      const std::string_view record(&block[(index - first) % in_block * size], size);
      CellId id = index;
      std::memcpy(&id, record.data(), id_size());
      const std::string_view bytes = record.substr(id_size(), size - id_size() - word);
      if (!in_ || record_checksum(header_checksum_, id, bytes) != word_at(record, size - word))
        throw damage("the checksum of cell " + std::to_string(index) + " is wrong");
      std::memcpy(records->add(id).data(), bytes.data(), bytes.size());
    }
  });
  return std::move(records).value();
}

} // namespace nsfr
