#include "nsfr/base/formula_field.h"

#include "base/formula_plan.h"
#include "base/parsed_formulas.h"
#include "nsfr/base/aligned_vector.h"
#include "nsfr/base/simd.h"

namespace nsfr {
namespace {

constexpr int width = width_of<Simd>;

/// So many places share the cost of starting an operation, and still fit in the first-level cache.
constexpr int places_in_block = 128;

template <typename Size>
Size round_up(Size count, int multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

} // namespace

/// Carries out a plan.
class FormulaField::Machine {
public:
  Machine(const FormulaProgram& program, const std::vector<Point>& places, int lanes)
      : plan_(program),
        lanes_(lanes),
        n_state_variables_(program.n_state_variables),
        block_size_(round_up(places_in_block, lanes)),
        block_stride_(round_up(block_size_, width)),
        n_places_(places.size()),
        // A block may start at any place, and reads whole Simd.
        column_stride_(round_up(n_places_, width) + width),
        uniforms_(program.nodes.size() * width),
        columns_(plan_.n_columns * column_stride_),
        blocks_(plan_.n_blocks * block_stride_),
        results_(plan_.results.size()) {
    for (std::size_t node = 0; node < program.nodes.size(); ++node)
      std::fill_n(&uniforms_[node * width], width, program.nodes[node].number);
    for (std::size_t i = 0; !places.empty() && i < column_stride_; ++i)
      for (int d = 0; d < 3; ++d)
        columns_[d * column_stride_ + i] = places[std::min(i, n_places_ - 1)][d];
    run(plan_.constant_steps, 0, 1);
    for (std::size_t first = 0; first < column_stride_; first += block_stride_)
      run(plan_.column_steps, first, std::min<std::size_t>(block_stride_, column_stride_ - first));
    set_time(0);
  }

  std::size_t n_places() const { return n_places_; }
  Point place(std::size_t i) const {
    return {columns_[i], columns_[column_stride_ + i], columns_[2 * column_stride_ + i]};
  }

  std::optional<Fault> evaluate(double time, std::size_t first, std::size_t count, double* values,
                                const double* state) {
    state_ = state;
    if (const double last = uniforms_[time_index];
        time != last || std::signbit(time) != std::signbit(last))
      set_time(time);
    std::optional<Fault> fault;
    for (const std::size_t end = first + count; first < end; first += block_size_) {
      const int n = static_cast<int>(std::min<std::size_t>(block_size_, end - first));
      run(plan_.block_steps, first, n);
      for (std::size_t f = 0; f < results_.size(); ++f)
        results_[f] = operand(plan_.results[f], first);
      const bool is_finite = lanes_ == width ? write_vectors(n, values) : write_numbers(n, values);
      if (!is_finite && !fault)
        fault = find_fault(time, first, n);
      values += n * results_.size();
      if (state_)
        state_ += n * n_state_variables_;
    }
    return fault;
  }

private:
  using Slot = FormulaPlan::Slot;
  using Store = FormulaPlan::Store;
  static constexpr int time_index = FormulaProgram::time_node * width;

  void set_time(double time) {
    std::fill_n(&uniforms_[time_index], width, time);
    run(plan_.time_steps, 0, 1);
  }

  /// For the block that starts at the place `first`.
  double* address(Slot slot, std::size_t first) {
    if (slot.store == Store::column)
      return &columns_[slot.index * column_stride_ + first];
    if (slot.store == Store::block)
      return &blocks_[slot.index * block_stride_];
    return &uniforms_[slot.index * width];
  }

  BlockOperand operand(Slot slot, std::size_t first) {
    if (slot.store == Store::state)
      return {state_ + slot.index * width, n_state_variables_};
    return {address(slot, first), slot.store == Store::uniform ? 0 : 1};
  }

  void run(const std::vector<FormulaPlan::Step>& steps, std::size_t first, int count) {
    for (const FormulaPlan::Step& step : steps) {
      BlockOperands operands;
      for (int k = 0; k < step.operation->n_operands; ++k)
        operands[k] = operand(step.operands[k], first);
      step.operation->on_block(operands, round_up(count, width), address(step.target, first));
    }
  }

  /// These two interleave the results, and tell whether all are finite.
  bool write_vectors(int count, double* values) const {
    Simd::batch_bool_type is_finite(true);
    const BlockOperand* const first = results_.data();
    const BlockOperand* const end = first + results_.size();
    for (std::ptrdiff_t i = 0; i < count; i += width)
      for (const BlockOperand* result = first; result != end; ++result, values += width) {
        const Simd value = Simd::load_unaligned(result->values + i * result->step);
        is_finite = is_finite & (abs(value) < Simd(HUGE_VAL));
        value.store_unaligned(values);
      }
    return all(is_finite);
  }

  bool write_numbers(int count, double* values) const {
    bool is_finite = true;
    for (int group = 0; group < count; group += lanes_)
      for (const BlockOperand result : results_)
        for (int i = group; i < group + lanes_; ++i, ++values) {
          *values = result.values[i * result.step];
          is_finite = is_finite && std::isfinite(*values);
        }
    return is_finite;
  }

  std::optional<Fault> find_fault(double time, std::size_t first, int count) const {
    for (int i = 0; i < count; ++i)
      for (int f = 0; f < static_cast<int>(results_.size()); ++f)
        if (!std::isfinite(results_[f].values[(i - i % width) * results_[f].step + i % width]))
          return Fault{f, place(first + i), time};
    return std::nullopt;
  }

  FormulaPlan plan_;
  int lanes_;
  int n_state_variables_;
  const double* state_ = nullptr; ///< on the current block
  int block_size_;
  std::size_t block_stride_;
  std::size_t n_places_;
  std::size_t column_stride_;
  AlignedVector<double> uniforms_, columns_, blocks_;
  std::vector<BlockOperand> results_; ///< on the current block
};

const FormulaProgram& FormulaField::program_of(const Formulas& formulas) {
  static const FormulaProgram empty = ProgramBuilder().program();
  return formulas.parsed_ ? formulas.parsed_->program : empty;
}

FormulaField::FormulaField(const Formulas& formulas, const std::vector<Point>& places, int lanes)
    : machine_(std::make_unique<Machine>(program_of(formulas), places, lanes)) {}

FormulaField::FormulaField(FormulaField&&) noexcept = default;
FormulaField& FormulaField::operator=(FormulaField&&) noexcept = default;
FormulaField::~FormulaField() = default;

int FormulaField::doubles_per_place(const Formulas& formulas) {
  return FormulaPlan(program_of(formulas)).n_columns;
}

std::size_t FormulaField::n_places() const {
  return machine_->n_places();
}

Point FormulaField::place(std::size_t index) const {
  return machine_->place(index);
}

std::optional<FormulaField::Fault> FormulaField::evaluate(double time, std::size_t first,
                                                          std::size_t count, double* values,
                                                          const double* state) {
  return machine_->evaluate(time, first, count, values, state);
}

} // namespace nsfr
