// Numbers that belong to cells, kept by the cells' ids so that they outlast a change of the mesh.
#pragma once

#include <unordered_map>

#include "nsfr/base/view.h"
#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

/// All ranks' records together have each id once.
class CellRecords {
public:
  /// Each record has `length` numbers, which may be none.
  CellRecords(std::size_t length, std::size_t expected_count);

  std::size_t length() const { return length_; }
  /// Not after fetch(). Returns the record, to be filled before the next call.
  View<double> add(CellId cell);
  bool has(CellId cell) const { return places_.count(cell) > 0; }
  ConstView<double> at(CellId cell) const { return view(values_).block(places_.at(cell), length_); }
  /// Those that were added on this rank, in their order.
  const std::vector<CellId>& ids() const { return ids_; }

  /// Collective. Copies the records of `wanted` from the ranks that have them, if any has.
  void fetch(std::vector<CellId> wanted, const Communicator& communicator);
  /// The same for this rank's cells of a mesh.
  void fetch(const Mesh& mesh);

private:
  View<double> make_room(CellId cell);

  std::size_t length_;
  std::vector<CellId> ids_;
  std::unordered_map<CellId, std::size_t> places_;
  std::vector<double> values_;
};

/// Collective. Halves and joins cells until the mesh has those of `cells`, which is all ranks' part
/// of an earlier mesh. Returns false if there can have been no such mesh.
bool restore_cells(const std::vector<CellId>& cells, Mesh& mesh);

} // namespace nsfr
