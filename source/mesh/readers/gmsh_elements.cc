#include "nsfr/mesh/readers/gmsh_elements.h"

#include <map>

namespace nsfr {
namespace {

std::map<std::int64_t, const ElementType*> make_type_table() {
  std::map<std::int64_t, const ElementType*> table;
  // The complete types from order 1 upwards, then the incomplete ones from `order` upwards.
  const auto add = [&](Shape shape, const std::vector<int>& complete, int order,
                       const std::vector<int>& incomplete) {
    for (int q = 1; q <= static_cast<int>(complete.size()); ++q)
      table[complete[q - 1]] = element_type(shape, q);
    for (const int number : incomplete)
      table[number] = element_type(shape, order++, false);
  };
  add(Shape::point, {15}, 0, {});
  add(Shape::line, {1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, 0, {});
  add(Shape::triangle, {2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, 3, {20, 22, 24, 52, 53, 54, 55, 56});
  add(Shape::quadrilateral, {3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, 2,
      {16, 39, 40, 41, 57, 58, 59, 60, 61});
  add(Shape::tetrahedron, {4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, 3,
      {137, 32, 33, 79, 80, 81, 82, 83});
  add(Shape::hexahedron, {5, 12, 92, 93, 94, 95, 96, 97, 98}, 2,
      {17, 99, 100, 101, 102, 103, 104, 105});
  add(Shape::prism, {6, 13, 90, 91, 106, 107, 108, 109, 110}, 2,
      {18, 111, 112, 113, 114, 115, 116, 117});
  add(Shape::pyramid, {7, 14, 118, 119, 120, 121, 122, 123, 124}, 2,
      {19, 125, 126, 127, 128, 129, 130, 131});
  return table;
}

} // namespace

const ElementType* find_element_type(std::int64_t number) {
  static const std::map<std::int64_t, const ElementType*> table = make_type_table();
  const auto entry = table.find(number);
  return entry == table.end() ? nullptr : entry->second;
}

} // namespace nsfr
