#include "discretization/local_stepper.h"

namespace nsfr {

LocalStepper::LocalStepper(const Problem& problem, SpatialOperator& local)
    : problem_(problem),
      local_(local),
      size_(local.cells().batched.operators.state_size()),
      classes_(problem, local),
      ledger_(problem, local),
      slope_(local.cells().batched.state_offset(local.cells().batched.n_batches()), 0.),
      bend_(slope_),
      rate_(slope_),
      stage_(slope_.size()) {}

int LocalStepper::sort_cells(double time, const StateVector& u, const StepLimits& limits) {
  if (classes_.sort(time, u, limits))
    ledger_.find_borders(classes_.classes());
  return 1 << classes_.last();
}

template <typename ValueAt>
void LocalStepper::assign(const CellSet::Part& part, View<double> target,
                          const ValueAt& value_at) const {
  const auto is_meant = Simd::batch_bool_type::load_unaligned(part.lanes.data());
  const View<Simd> values = target.as<Simd>().block(part.batch, size_);
  for (int i = 0, size = size_; i < size; ++i)
    values[i] = select(is_meant, value_at(i), values[i]);
}

LocalStepper::Blends LocalStepper::slower_classes(int step_class, double first,
                                                  double second) const {
  Blends blends;
  for (int slower = step_class + 1; slower <= classes_.last(); ++slower) {
    const double step = step_of(slower);
    const double passed = (tick_ % (1 << slower)) * shortest_step_;
    blends[slower] = {passed + first, (passed * passed + 2 * passed * first + 2 * second) / step};
  }
  return blends;
}

void LocalStepper::show(const CellSet& cells, const Blends& blends) {
  for (const CellSet::Part& part : cells.parts) {
    Simd of_slope, of_bend;
    for (int l = 0; l < width_of<Simd>; ++l) {
      const Blend& blend = blends[classes_.classes()[part.batch * width_of<Simd> + l]];
      lane(of_slope, l) = blend.of_slope;
      lane(of_bend, l) = blend.of_bend;
    }
    assign(part, stage_values_,
           [=, start = batch_of(start_, part.batch), slope = batch_of(slope_, part.batch),
            bend = batch_of(bend_, part.batch)](int i) {
             return start[i] + (of_slope * slope[i] + of_bend * bend[i]);
           });
    local_.kernel().renew_traces(part.batch, stage_values_);
  }
}

template <typename Take>
void LocalStepper::evaluate(const StageCells& cells, double time, const Take& take) {
  Kernel& kernel = local_.kernel();
  stage_values_ = stage_.edit_all();
  const StageInput input = local_.input_for(time, stage_);
  local_.driver().exchange_traces();
  if (problem_.equation().viscous) {
    for (const int batch : cells.gradients.mortar_batches)
      kernel.join_hanging_faces({batch, batch + 1}, MortarWork::viscous_values);
    for (const CellSet::Part& part : cells.gradients.parts)
      kernel.prepare_viscous({part.batch, part.batch + 1}, input);
    local_.driver().exchange_viscous_traces();
  }
  for (const int batch : cells.rates.mortar_batches)
    kernel.join_hanging_faces({batch, batch + 1}, MortarWork::fluxes);
  for (const CellSet::Part& part : cells.rates.parts) {
    kernel.store_rate({part.batch, part.batch + 1}, input, rate_);
    take(part);
  }
  n_evaluated_ += cells.rates.n_cells;
}

void LocalStepper::start_steps(int top) {
  const StageCells& cells = classes_.stages(top).first;
  Blends blends = slower_classes(top, 0, 0);
  for (int ended = 0; tick_ > 0 && ended <= top; ++ended)
    blends[ended] = {step_of(ended), step_of(ended)};
  show(cells.states, blends);
  evaluate(cells, now(), [&](const CellSet::Part& part) {
    assign(part, start_, [state = batch_of(stage_, part.batch)](int i) { return state[i]; });
    assign(part, slope_, [rate = batch_of(rate_, part.batch)](int i) { return rate[i]; });
  });
  for (int started = 0; started <= top; ++started)
    ledger_.record(started, step_of(started) / 6);
}

void LocalStepper::finish_step(int step_class) {
  const StepClasses::Stages& stages = classes_.stages(step_class);
  const double step = step_of(step_class);

  Blends blends = slower_classes(step_class, step, 0);
  std::fill_n(blends.begin(), step_class + 1, Blend{step, 0});
  show(stages.second.states, blends);
  evaluate(stages.second, now() + step, [&](const CellSet::Part& part) {
    assign(part, bend_, [rate = batch_of(rate_, part.batch)](int i) { return rate[i]; });
  });
  ledger_.record(step_class, step / 6);

  blends = slower_classes(step_class, step / 2, step * step / 4);
  std::fill_n(blends.begin(), step_class + 1, Blend{step / 4, step / 4});
  show(stages.third.states, blends);
  evaluate(stages.third, now() + step / 2, [&](const CellSet::Part& part) {
    assign(part, bend_,
           [first = batch_of(slope_, part.batch), second = batch_of(bend_, part.batch),
            third = batch_of(rate_, part.batch)](int i) {
             return (1. / 6) * ((second[i] - first[i]) + 4. * (third[i] - first[i]));
           });
  });
  ledger_.record(step_class, 2 * step / 3);
}

double LocalStepper::step(double time, double dt, StateVector& u) {
  const int last = classes_.last();
  start_time_ = time;
  shortest_step_ = std::ldexp(dt, -last);
  n_evaluated_ = 0;
  start_ = u.edit_all();
  stage_values_ = stage_.edit_all();
  // A step that has failed may have left values here that no factor of zero would remove.
  std::fill(slope_.begin(), slope_.end(), 0.);
  std::fill(bend_.begin(), bend_.end(), 0.);
  for (tick_ = 0; tick_ < 1 << last; ++tick_) {
    int top = 0;
    while (top < last && tick_ % (2 << top) == 0)
      ++top;
    start_steps(top);
    for (int step_class = top; step_class >= 0; --step_class)
      finish_step(step_class);
  }

  for (const CellSet::Part& part : classes_.stages(last).first.rates.parts) {
    Simd steps;
    for (int l = 0; l < width_of<Simd>; ++l)
      lane(steps, l) = step_of(classes_.classes()[part.batch * width_of<Simd> + l]);
    assign(part, start_,
           [steps, start = batch_of(start_, part.batch), slope = batch_of(slope_, part.batch),
            bend = batch_of(bend_, part.batch)](int i) {
             return start[i] + steps * (slope[i] + bend[i]);
           });
  }
  ledger_.settle(start_);
  local_.driver().forget_traces();

  const double n_spared = 3. * (1 << last) * local_.cells().n_cells() - n_evaluated_;
  return local_.mesh().communicator().sum(n_spared) * local_.cells().batched.operators.state.size();
}

} // namespace nsfr
