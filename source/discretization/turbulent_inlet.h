// The fluctuations of velocity at an inlet's nodes: synthetic eddies that pass at a fixed velocity,
// scaled to the Reynolds stresses that the case asks for.
#pragma once

#include "discretization/synthetic_eddies.h"
#include "nsfr/base/communicator.h"
#include "nsfr/equations/boundary_condition.h"
#include "nsfr/mesh/build/mesh_settings.h"

namespace nsfr {

struct InletNode {
  Point place;
  Point unit_normal; ///< outward
  double area;
  Point velocity; ///< of State, at t = 0
};

class TurbulentInlet {
public:
  /// Collective, with this rank's nodes. On bad input every rank throws the same error.
  TurbulentInlet(const BoundaryCondition& condition, const MeshSettings& mesh,
                 const std::vector<InletNode>& nodes, const Communicator& communicator);

  void add_fluctuation(std::size_t node, double time, double* velocity) const;

private:
  /// By rows.
  using Tensor = std::array<Point, 3>;

  void factor_stresses(const Formulas& stresses, const Communicator& communicator);

  int dimension_;
  SyntheticEddies eddies_;
  Point convection_{};
  std::vector<Point> places_;
  std::vector<Tensor> factors_; ///< Cholesky's L, with L Lᵀ the stresses
};

} // namespace nsfr
