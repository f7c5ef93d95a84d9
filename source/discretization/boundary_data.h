// The boundary conditions' formulas at the face nodes.
#pragma once

#include "discretization/cell_batches.h"
#include "discretization/formula_values.h"
#include "discretization/turbulent_inlet.h"
#include "nsfr/base/formula_field.h"
#include "nsfr/discretization/problem.h"
#include "nsfr/mesh/forest/cell_map.h"

namespace nsfr {

class BoundaryData {
public:
  /// Throws an input error for data that cannot be used at t = 0.
  BoundaryData(const Problem& problem, const Mesh& mesh, const CellBatches& cells);

  /// Collective. Until this call, turbulent inlets have only their mean State.
  void start_eddies(const Communicator& communicator);

  /// As [boundary slot][face node][variable]. Allocates nothing.
  ConstView<double> at(double time);
  /// Survey::wave_rate of the states that the boundaries prescribe.
  double wave_rate(double time);
  /// The same for each slot.
  const std::vector<double>& wave_rates(double time) {
    at(time);
    return wave_rates_;
  }
  const std::optional<FormulaFault>& fault() const { return fault_; }

  const Point& place(std::size_t slot, int node) const { return places_[slot * n_nodes_ + node]; }
  const std::vector<std::size_t>& slots_of(int boundary) const { return patches_[boundary].slots; }
  /// These two count the nodes of all slots in a row.
  const Point& unit_normal(std::size_t node) const { return unit_normals_[node]; }
  double area(std::size_t node) const { return areas_[node]; }

private:
  struct FaceTables {
    FaceTables(int degree, const std::vector<double>& nodes, std::vector<double> face_weights)
        : weights(std::move(face_weights)),
          along(degree, nodes),
          middle(degree, {0.}),
          sides{{degree, {-1.}}, {degree, {1.}}} {}
    std::vector<double> weights;
    LobattoTable along, middle, sides[2];
  };
  /// One key's formulas on all of a boundary's nodes.
  struct Samples {
    const Formulas* formulas;
    ValueRules rules;
    FormulaField field;
    std::vector<double> values; ///< [node][formula]
  };
  /// This rank's faces on one boundary.
  struct Patch {
    const BoundaryCondition* condition;
    std::vector<std::size_t> slots;
    std::vector<Samples> data; ///< for each of the condition's
    std::optional<Samples> backflow;
    double wave_rate = 0;
    std::optional<TurbulentInlet> inlet = {};
  };

  void add_face(const BoundaryFace& face, const CellMap& map, const FaceTables& tables);
  Samples sample(const Formulas& formulas, ValueRules rules, const Patch& patch,
                 bool at_start_only) const;
  void evaluate(Samples& samples, double time, bool checks);
  void evaluate(Patch& patch, double time);
  void check_points_inward(const Patch& patch, const Samples& vectors, double time);
  void note_fault(double time, const std::function<Complaint()>& complain);

  const Problem& problem_;
  int n_nodes_;
  int n_variables_;
  double time_ = 0;
  std::vector<Patch> patches_;
  // By slot:
  std::vector<Point> places_, unit_normals_; ///< at each node
  std::vector<double> areas_;                ///< likewise
  std::vector<Point> centres_;
  std::vector<double> wave_rates_;
  /// aᵏ / 2 at the middle of the face's cell: the wave speed along it is a_k / h_k.
  std::vector<std::array<Point, 3>> inverse_widths_;
  AlignedVector<double> values_;
  std::optional<FormulaFault> fault_;
};

} // namespace nsfr
