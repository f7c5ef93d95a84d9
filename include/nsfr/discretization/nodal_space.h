// The solution cell by cell, as the files and the probes see it.
#pragma once

#include <functional>
#include <vector>

#include "nsfr/discretization/problem.h"
#include "nsfr/discretization/state_vector.h"
#include "nsfr/mesh/forest/mesh.h"

namespace nsfr {

/// "Cell values" are those at the tensor product of LineScheme::state_rule()'s nodes, stored
/// [z][y][x][component]. `cell` is an index into mesh().cells().
class NodalSpace {
public:
  virtual ~NodalSpace() = default;

  virtual const Problem& problem() const = 0;
  virtual const Mesh& mesh() const = 0;

  /// The conserved variables' cell values.
  virtual std::vector<double> read_cell(const StateVector& u, int cell) const = 0;
  /// Collective: sets every cell of this rank to `values_of(cell)`, which must not communicate.
  virtual StateVector make_state(
      const std::function<std::vector<double>(int)>& values_of) const = 0;
};

} // namespace nsfr
