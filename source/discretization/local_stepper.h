// Local steps by Shu and Osher's Runge-Kutta method of order 3.
//
// Of the classes that start a step at the same time, the one with the longest goes first. It takes
// along the few faster cells that its stages must see, and forgets their results. A slower cell is
// in the middle of its own step then, and is seen through the parabola of that step.
#pragma once

#include "discretization/flux_ledger.h"
#include "discretization/step_classes.h"

namespace nsfr {

class LocalStepper final : public LocalSteps {
public:
  LocalStepper(const Problem& problem, SpatialOperator& local);

  int sort_cells(double time, const StateVector& u, const StepLimits& limits) override;
  double step(double time, double dt, StateVector& u) override;

private:
  /// A state of one class's cells: start_ + of_slope slope_ + of_bend bend_.
  struct Blend {
    double of_slope = 0;
    double of_bend = 0;
  };
  using Blends = std::array<Blend, last_step_class(false) + 1>;

  /// The first stage of all classes up to `top`, after they have ended their last steps.
  void start_steps(int top);
  /// The other two stages of one class.
  void finish_step(int step_class);

  /// For the classes above `step_class`: the state now, plus `first` times its time derivative and
  /// `second` times its second derivative. That is what a stage of their own would hold.
  Blends slower_classes(int step_class, double first, double second) const;
  /// Sets stage_ and the traces.
  void show(const CellSet& cells, const Blends& blends);
  /// Calls `take(part)` as soon as rate_ has that batch.
  template <typename Take>
  void evaluate(const StageCells& cells, double time, const Take& take);
  /// In the lanes of `part`: target[i] = value_at(i).
  template <typename ValueAt>
  void assign(const CellSet::Part& part, View<double> target, const ValueAt& value_at) const;
  ConstView<Simd> batch_of(ConstView<double> vector, int batch) const {
    return vector.as<Simd>().block(batch, size_);
  }
  double step_of(int step_class) const { return std::ldexp(shortest_step_, step_class); }
  double now() const { return start_time_ + tick_ * shortest_step_; }

  const Problem& problem_;
  SpatialOperator& local_;
  int size_; ///< of a cell's state
  StepClasses classes_;
  FluxLedger ledger_;
  /// Within its step of length h, a cell's state is start_ + h (θ slope_ + θ² bend_). Between the
  /// second and third stage, bend_ holds the second stage's rate.
  View<double> start_;
  AlignedVector<double> slope_, bend_, rate_;
  StateVector stage_;
  View<double> stage_values_;

  double start_time_ = 0;
  double shortest_step_ = 0;
  int tick_ = 0; ///< how many of those have passed
  double n_evaluated_ = 0;
};

} // namespace nsfr
