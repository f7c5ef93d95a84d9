// The VTU files of a run, and solution.pvd, their index.
#pragma once

#include <cstdint>
#include <optional>

#include "nsfr/output/fields/vtu.h"
#include "nsfr/output/files/files.h"
#include "nsfr/output/files/run_directory.h"

namespace nsfr {

/// Every call but size() is collective.
class SolutionSeries {
public:
  /// Goes on after the first `n_kept` files of an earlier run, and deletes its later ones.
  SolutionSeries(RunDirectory& directory, const NodalSpace& space, std::uint64_t n_kept);

  void write(double time, const CellFields& fields);
  void sync();
  std::uint64_t size() const { return size_; }

private:
  void open_index();

  RunDirectory& directory_;
  const NodalSpace& space_;
  std::uint64_t size_;
  bool index_is_open_ = false;
  std::optional<OutputFile> index_; ///< on the root rank
};

} // namespace nsfr
