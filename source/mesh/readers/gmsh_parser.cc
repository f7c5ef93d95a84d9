// The sections of a Gmsh file. Nothing is allocated for a count, only for entries that were read.
#include <algorithm>
#include <climits>
#include <cmath>

#include "mesh/readers/gmsh_scanner.h"
#include "nsfr/base/text.h"
#include "nsfr/mesh/readers/gmsh_file.h"

namespace nsfr {
namespace {

constexpr double max_coordinate = 1e50; // so that a volume cannot overflow
constexpr std::size_t max_groups_of_entity = 1000;

// Gmsh saves a name with the bytes that it has in the .geo file, whatever their encoding.
std::string decode_name(std::string_view bytes) {
  std::string name = decode_narrow_text(std::string(bytes));
  std::replace_if(
      name.begin(), name.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return trim(plain_text(name));
}

class Parser {
public:
  Parser(std::string_view bytes, const std::string& path) : in_(bytes, path) { file_.path = path; }

  GmshFile parse() && {
    for (std::string name = in_.begin_section(); !name.empty(); name = in_.begin_section())
      if (read_section(name))
        in_.end_section();
      else
        in_.skip_section();
    if (!has_elements_)
      in_.fail("the file ends before any $Elements section, so it is truncated or holds no mesh",
               "Mesh the geometry (gmsh -2 or -3) and save it again");
    return std::move(file_);
  }

private:
  bool read_section(const std::string& name);
  void read_format();
  void read_physical_names();
  void read_entities(bool partitioned);
  void read_entity(int dimension, bool partitioned);
  void read_nodes(bool parametric);
  void read_node_block();
  void read_elements_2();
  void read_elements_4();
  void read_periodic_link();

  std::uint64_t read_number() { return version_ == 2 ? in_.integer() : in_.size(); }
  int read_dimension();
  std::vector<int> read_tags();
  const ElementType* read_type();
  void read_place();
  void skip_reals(std::uint64_t count);
  void add_element(GmshElement element);
  void add_node_number(std::uint64_t number);
  int find_node(std::uint64_t number) const;

  GmshScanner in_;
  GmshFile file_;
  int version_ = 0;
  bool has_elements_ = false;
  std::vector<std::pair<std::uint64_t, int>> node_numbers_; ///< with their indices, sorted
};

bool Parser::read_section(const std::string& name) {
  if (name == "MeshFormat") {
    read_format();
  } else if (name == "PhysicalNames") {
    read_physical_names();
  } else if (version_ == 4 && (name == "Entities" || name == "PartitionedEntities")) {
    read_entities(name != "Entities");
  } else if (version_ != 0 && (name == "Nodes" || name == "ParametricNodes")) {
    read_nodes(name != "Nodes");
  } else if (version_ != 0 && name == "Elements") {
    has_elements_ = true;
    version_ == 2 ? read_elements_2() : read_elements_4();
  } else if (version_ != 0 && name == "Periodic") {
    if (version_ == 4)
      in_.begin_data();
    for (std::uint64_t n = in_.count(); n > 0; --n)
      read_periodic_link();
  } else {
    return false;
  }
  return true;
}

void Parser::read_format() {
  const std::string_view version = in_.word();
  const int binary = in_.integer();
  const int size_bytes = in_.integer();
  if (version == "4.1")
    version_ = 4;
  else if (version == "2" || starts_with(version, "2."))
    version_ = 2;
  else
    in_.fail("the file has Gmsh format " + excerpt(version) + ", and only 2.2 and 4.1 are read",
             "Convert it: gmsh OLD.msh -save -format msh41 -o NEW.msh");
  if (binary == 0)
    return;
  if (size_bytes != 8 && (size_bytes != 4 || version_ == 2))
    in_.fail_as_damaged("the header gives a data size of " + std::to_string(size_bytes));
  in_.start_binary_file(size_bytes);
}

int Parser::read_dimension() {
  const int dimension = in_.integer();
  if (dimension < 0 || dimension > 3)
    in_.fail_as_damaged("an entity has the dimension " + std::to_string(dimension));
  return dimension;
}

void Parser::read_physical_names() {
  for (std::uint64_t n = in_.count(); n > 0; --n) {
    const int dimension = read_dimension();
    const int tag = in_.integer();
    std::string name = decode_name(in_.rest_of_line());
    if (name.size() > 1 && name.front() == '"' && name.back() == '"')
      name = trim(name.substr(1, name.size() - 2));
    if (!name.empty())
      file_.physical_names[{dimension, tag}] = name;
  }
}

std::vector<int> Parser::read_tags() {
  std::vector<int> tags;
  for (std::uint64_t n = in_.count(); n > 0; --n)
    tags.push_back(in_.integer());
  return tags;
}

void Parser::skip_reals(std::uint64_t count) {
  for (; count > 0; --count)
    in_.real();
}

void Parser::read_entities(bool partitioned) {
  in_.begin_data();
  if (partitioned) {
    file_.n_partitions = in_.size();
    for (std::uint64_t ghost_tags = 2 * in_.count(); ghost_tags > 0; --ghost_tags)
      in_.integer();
  }
  std::array<std::uint64_t, 4> counts{};
  for (std::uint64_t& count : counts)
    count = in_.count();
  for (int dimension = 0; dimension < 4; ++dimension)
    for (std::uint64_t n = counts[dimension]; n > 0; --n)
      read_entity(dimension, partitioned);
}

void Parser::read_entity(int dimension, bool partitioned) {
  const int tag = in_.integer();
  bool between_partitions = false;
  if (partitioned) {
    GmshFile::EntityPart& part = file_.entity_parts[{dimension, tag}];
    part = {{in_.integer(), in_.integer()}, read_tags()};
    between_partitions = part.parent.first != dimension;
  }
  skip_reals(dimension == 0 ? 3 : 6);
  const std::vector<int> groups = read_tags();
  if (groups.size() > max_groups_of_entity)
    in_.fail("an entity is in more than " + std::to_string(max_groups_of_entity) + " groups",
             "Use fewer physical groups");
  if (!between_partitions)
    file_.physical_tags_of_entity[{dimension, tag}] = groups;
  if (dimension > 0)
    read_tags(); // the entities around it
}

void Parser::add_node_number(std::uint64_t number) {
  node_numbers_.emplace_back(number, static_cast<int>(node_numbers_.size()));
}

void Parser::read_place() {
  Point& place = file_.nodes.emplace_back();
  for (double& coordinate : place) {
    coordinate = in_.real();
    if (!(std::abs(coordinate) < max_coordinate))
      in_.fail_as_damaged("node " + std::to_string(node_numbers_[file_.nodes.size() - 1].first) +
                          " has a coordinate that is not finite, or beyond 1e50");
  }
}

void Parser::read_node_block() {
  const int dimension = read_dimension();
  in_.integer();
  const bool parametric = in_.integer() != 0;
  const std::uint64_t n_nodes = in_.count();
  for (std::uint64_t n = 0; n < n_nodes; ++n)
    add_node_number(in_.size());
  for (std::uint64_t n = 0; n < n_nodes; ++n) {
    read_place();
    skip_reals(parametric ? dimension : 0);
  }
}

void Parser::read_nodes(bool parametric) {
  if (!file_.nodes.empty())
    in_.fail("the file has a second $Nodes section", "Save one mesh in each file");
  if (version_ == 4) {
    in_.begin_data();
    const std::uint64_t n_blocks = in_.count();
    for (int unused = 0; unused < 3; ++unused)
      in_.size();
    for (std::uint64_t block = 0; block < n_blocks; ++block)
      read_node_block();
  } else {
    const std::uint64_t n_nodes = in_.count();
    in_.begin_data();
    for (std::uint64_t n = 0; n < n_nodes; ++n) {
      add_node_number(read_number());
      read_place();
      if (parametric) {
        const int dimension = read_dimension();
        in_.integer();
        skip_reals(dimension % 3);
      }
    }
  }
  std::sort(node_numbers_.begin(), node_numbers_.end());
  for (std::size_t n = 1; n < node_numbers_.size(); ++n)
    if (node_numbers_[n].first == node_numbers_[n - 1].first)
      in_.fail_as_damaged("$Nodes lists node " + std::to_string(node_numbers_[n].first) + " twice");
}

int Parser::find_node(std::uint64_t number) const {
  if (number - 1 < node_numbers_.size() && node_numbers_[number - 1].first == number)
    return node_numbers_[number - 1].second;
  const auto entry =
      std::lower_bound(node_numbers_.begin(), node_numbers_.end(), std::pair(number, 0));
  return entry != node_numbers_.end() && entry->first == number ? entry->second : -1;
}

const ElementType* Parser::read_type() {
  const int number = in_.integer();
  const ElementType* type = find_element_type(number);
  if (type == nullptr)
    in_.fail_as_damaged("the element type " + std::to_string(number) +
                        " is none of Gmsh's Lagrange elements");
  return type;
}

void Parser::add_element(GmshElement element) {
  element.line = in_.line();
  element.first_node = file_.element_nodes.size();
  for (int n = 0; n < element.type->n_nodes; ++n) {
    const std::uint64_t number = read_number();
    file_.element_nodes.push_back(find_node(number));
    if (file_.element_nodes.back() < 0)
      in_.fail_as_damaged("element " + std::to_string(element.number) + " uses node " +
                          std::to_string(number) + ", which $Nodes does not list");
  }
  if (element.type->dimension() == 3 && element.type->shape != Shape::hexahedron)
    file_.element_nodes.resize(element.first_node); // will only be counted
  file_.elements.push_back(element);
}

void Parser::read_elements_2() {
  const std::uint64_t n_elements = in_.count();
  in_.begin_data();
  GmshElement element;
  int left_in_block = 0; // a binary file gives the type once for a block of elements
  int n_tags = 0;
  for (std::uint64_t n = 0; n < n_elements; ++n) {
    if (in_.is_binary() && left_in_block-- == 0) {
      element.type = read_type();
      left_in_block = std::max(in_.integer(), 1) - 1;
      n_tags = in_.integer();
    }
    element.number = read_number();
    if (!in_.is_binary()) {
      element.type = read_type();
      n_tags = in_.integer();
    }
    element.physical = n_tags > 0 ? in_.integer() : 0;
    element.entity = n_tags > 1 ? in_.integer() : 0;
    // Then come a count, the element's partition, and with a minus those where it is a ghost.
    element.partition = 0;
    for (int tag = 2; tag < n_tags; ++tag)
      if (const int value = in_.integer(); tag == 3)
        element.partition = value;
      else if (tag > 3 && value < 0)
        file_.ghost_partitions.insert(-std::max(value, -INT_MAX));
    add_element(element);
  }
}

void Parser::read_elements_4() {
  in_.begin_data();
  const std::uint64_t n_blocks = in_.count();
  for (int unused = 0; unused < 3; ++unused)
    in_.size();
  for (std::uint64_t block = 0; block < n_blocks; ++block) {
    GmshElement element;
    read_dimension();
    element.entity = in_.integer();
    element.type = read_type();
    for (std::uint64_t n = in_.count(); n > 0; --n) {
      element.number = in_.size();
      add_element(element);
    }
  }
}

void Parser::read_periodic_link() {
  GmshPeriodicLink& link = file_.periodic_links.emplace_back();
  link.dimension = read_dimension();
  link.line = in_.line();
  for (int& entity : link.entities)
    entity = in_.integer();
  const std::uint64_t n_affine = version_ == 4 ? in_.count() : in_.accept("Affine") ? 16 : 0;
  for (std::uint64_t n = 0; n < n_affine; ++n)
    link.affine.push_back(in_.real());
  for (std::uint64_t n = in_.count(); n > 0; --n)
    for (std::vector<int>& side : link.nodes)
      if (const int node = find_node(read_number()); node >= 0)
        side.push_back(node);
}

} // namespace

GmshFile parse_gmsh(std::string_view bytes, const std::string& path) {
  return Parser(bytes, path).parse();
}

} // namespace nsfr
