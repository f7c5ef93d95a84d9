#include "nsfr/mesh/forest/cell_records.h"

#include <algorithm>
#include <numeric>

namespace nsfr {
namespace {

template <typename Word>
using Messages = std::vector<std::vector<Word>>; ///< by rank

/// Every rank sends each rank its message, which is a list of items of `length` words.
template <typename Word>
Messages<Word> exchange(const Messages<Word>& sent, std::size_t length,
                        const Communicator& communicator) {
  constexpr int tag = 4022;
  std::vector<int> sent_counts(sent.size()), counts(sent.size());
  for (std::size_t rank = 0; rank < sent.size(); ++rank)
    sent_counts[rank] = static_cast<int>(sent[rank].size() / length);
  MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, communicator.handle());
  Messages<Word> received(sent.size());
  communicator.fail_together([&] {
    for (std::size_t rank = 0; rank < sent.size(); ++rank)
      received[rank].resize(counts[rank] * length);
  });

  MPI_Datatype item = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(static_cast<int>(length * sizeof(Word)), MPI_BYTE, &item);
  MPI_Type_commit(&item);
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < communicator.size(); ++rank) {
    if (counts[rank] > 0)
      MPI_Irecv(received[rank].data(), counts[rank], item, rank, tag, communicator.handle(),
                &requests.emplace_back());
    if (sent_counts[rank] > 0)
      MPI_Isend(sent[rank].data(), sent_counts[rank], item, rank, tag, communicator.handle(),
                &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  MPI_Type_free(&item);
  return received;
}

/// For each rank, the ids among `held` that it wants. No rank knows who holds what, so both sides
/// ask a go-between, which the id chooses.
Messages<CellId> match(const std::vector<CellId>& held, const std::vector<CellId>& wanted,
                       const Communicator& communicator) {
  const auto to_go_betweens = [&](const std::vector<CellId>& ids) {
    constexpr CellId ids_in_a_row = 256; // so that a rank talks to few others
    Messages<CellId> messages(communicator.size());
    for (const CellId id : ids)
      messages[id / ids_in_a_row % messages.size()].push_back(id);
    return exchange(messages, 1, communicator);
  };
  const Messages<CellId> offers = to_go_betweens(held), requests = to_go_betweens(wanted);
  std::unordered_map<CellId, int> holders;
  for (int rank = 0; rank < communicator.size(); ++rank)
    for (const CellId id : offers[rank])
      holders[id] = rank;
  Messages<CellId> orders(communicator.size()); // pairs of an id and a rank
  for (std::size_t rank = 0; rank < requests.size(); ++rank)
    for (const CellId id : requests[rank])
      if (const auto holder = holders.find(id); holder != holders.end())
        orders[holder->second].insert(orders[holder->second].end(), {id, rank});

  Messages<CellId> result(communicator.size());
  for (const std::vector<CellId>& pairs : exchange(orders, 2, communicator))
    for (std::size_t i = 0; i < pairs.size(); i += 2)
      result[pairs[i + 1]].push_back(pairs[i]);
  return result;
}

std::vector<CellId> lineage(const CellTree& tree, CellId cell) {
  std::vector<CellId> ids{cell};
  while (!tree.is_root(ids.back()))
    ids.push_back(tree.parent(ids.back()));
  return ids;
}

} // namespace

CellRecords::CellRecords(std::size_t length, std::size_t expected_count)
    : length_(length), places_(expected_count) {
  ids_.reserve(expected_count);
  values_.reserve(expected_count * length);
}

View<double> CellRecords::make_room(CellId cell) {
  const std::size_t place = places_.try_emplace(cell, places_.size()).first->second;
  values_.resize(places_.size() * length_);
  return view(values_).block(place, length_);
}

View<double> CellRecords::add(CellId cell) {
  ids_.push_back(cell);
  return make_room(cell);
}

void CellRecords::fetch(std::vector<CellId> wanted, const Communicator& communicator) {
  if (communicator.size() == 1)
    return;
  wanted.erase(std::remove_if(wanted.begin(), wanted.end(), [&](CellId id) { return has(id); }),
               wanted.end());
  if (!communicator.any(!wanted.empty()))
    return;
  std::sort(wanted.begin(), wanted.end());
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());

  const Messages<CellId> sent_ids = match(ids_, wanted, communicator);
  Messages<double> values(sent_ids.size());
  communicator.fail_together([&] {
    for (std::size_t rank = 0; rank < values.size(); ++rank)
      for (const CellId id : sent_ids[rank])
        values[rank].insert(values[rank].end(), at(id).begin(), at(id).end());
  });
  const Messages<CellId> ids = exchange(sent_ids, 1, communicator);
  if (length_ > 0)
    values = exchange(values, length_, communicator);
  communicator.fail_together([&] {
    for (std::size_t rank = 0; rank < ids.size(); ++rank)
      for (std::size_t i = 0; i < ids[rank].size(); ++i)
        std::copy_n(values[rank].data() + i * length_, length_, make_room(ids[rank][i]).begin());
  });
}

void CellRecords::fetch(const Mesh& mesh) {
  fetch(ids_of(mesh), mesh.communicator());
}

bool restore_cells(const std::vector<CellId>& cells, Mesh& mesh) {
  const Communicator& communicator = mesh.communicator();
  const CellTree tree = mesh.settings().tree();
  CellRecords goal(0, cells.size());
  for (const CellId id : cells)
    goal.add(id);
  const double n_cells = communicator.sum(static_cast<double>(cells.size()));
  const double most_cells = n_cells + static_cast<double>(mesh.n_cells());

  for (int round = 0; round <= 2 * tree.deepest_level(); ++round) {
    std::vector<CellId> wanted;
    for (const Cell& cell : mesh.cells())
      for (const CellId id : lineage(tree, cell.id))
        wanted.push_back(id);
    goal.fetch(std::move(wanted), communicator);

    std::vector<Change> changes;
    for (const Cell& cell : mesh.cells()) {
      const std::vector<CellId> ids = lineage(tree, cell.id);
      const auto found =
          std::find_if(ids.begin(), ids.end(), [&](CellId id) { return goal.has(id); });
      changes.push_back(found == ids.begin() ? Change::none
                        : found == ids.end() ? Change::halve
                                             : Change::join);
    }
    if (!mesh.change(changes))
      return static_cast<double>(mesh.n_cells()) == n_cells &&
             !communicator.any(changes != std::vector(changes.size(), Change::none));
    if (static_cast<double>(mesh.n_cells()) > most_cells)
      break;
  }
  return false;
}

} // namespace nsfr
