// Which cells take which steps, and which others each of their stages involves.
#pragma once

#include "discretization/spatial_operator.h"
#include "nsfr/mesh/forest/neighbourhood.h"

namespace nsfr {

/// Some of a rank's cells, batch by batch.
struct CellSet {
  struct Part {
    int batch;
    std::array<bool, width_of<Simd>> lanes;
    bool only_hands_over; ///< it has none of the cells, but computes the flux at a face of one
  };
  std::vector<Part> parts;
  std::vector<int> mortar_batches; ///< those that touch the cells
  double n_cells = 0;              ///< with the other cells of their batches
};

/// The cells whose rate a stage needs, and so those whose gradient and whose state it needs.
struct StageCells {
  CellSet rates, gradients, states;
};

/// Its calls are collective, and no class depends on the number of ranks.
class StepClasses {
public:
  /// For the steps of class r.
  struct Stages {
    StageCells first;  ///< shared with all classes below r, which start a step at the same time
    StageCells second; ///< with those of the classes below r that the third stage must see
    StageCells third;
  };

  StepClasses(const Problem& problem, SpatialOperator& local);

  /// Returns whether any class has changed.
  bool sort(double time, const StateVector& u, const StepLimits& limits);

  int last() const { return static_cast<int>(stages_.size()) - 1; }
  /// Of the step of class 0, over the longest that the fastest cell allows.
  double shortest_share() const { return std::exp2(-shift_); }
  const Stages& stages(int step_class) const { return stages_[step_class]; }
  /// By position.
  const std::vector<int>& classes() const { return by_position_; }

private:
  /// For each cell: how often the shortest of all stable steps may be doubled.
  std::vector<double> doublings_of(double time, const StateVector& u, const StepLimits& limits);
  /// A shorter step for class 0 may let many cells into a higher class. Returns by how many
  /// halvings, for cells whose steps may be doubled so often.
  double best_shift(const std::vector<double>& doublings) const;
  /// Lowers classes until neighbours differ by one at most, and drops those that save little.
  int smooth(std::vector<int>& classes) const;
  void make_stages(const std::vector<int>& classes, int last);
  /// Of the cells in whose entry of `flags` the bit is set.
  CellSet set_of(const std::vector<unsigned>& flags, int bit, bool needs_faces) const;

  const Problem& problem_;
  SpatialOperator& local_;
  const Communicator& communicator_;
  Neighbourhood neighbourhood_;
  std::vector<double> inverse_sizes_; ///< of each cell, summed over the directions
  double shift_ = 0;
  std::vector<int> unsmoothed_, by_position_;
  std::vector<Stages> stages_;
};

} // namespace nsfr
