// What the workers of a kernel share.
#pragma once

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/batched_mesh.h"
#include "nsfr/kernels/core/physics.h"

namespace nsfr {

struct KernelOptions {
  Form form = Form::split;
  bool shock_capturing = false;
  /// The size of a scalar law's data, against which the shock indicator weighs small wiggles.
  double sensor_scale = 0;
};

/// The arrays that a stage reads, each for the whole rank.
struct StageInput {
  const double* u = nullptr;
  const double* traces = nullptr;        ///< by slot
  const double* boundary_data = nullptr; ///< a face of states for each boundary slot
  const double* source = nullptr;        ///< added to u_t, if there is one
  double* viscous_rate = nullptr;        ///< these two are written by Kernel::prepare_viscous()
  double* viscous_traces = nullptr;
};

/// The values in one slot or cell of the arrays above.
struct StageSizes {
  StageSizes(const CellOperators& operators, int n_viscous, bool shock_capturing)
      : viscous_trace(n_viscous * operators.quadrature.face_size()),
        viscous_rate(n_viscous * operators.quadrature.size()),
        // The cell's blending factor follows its trace. Whole cache lines keep loads aligned.
        trace(shock_capturing ? (operators.face_size() + 8) / 8 * 8 : operators.face_size()) {}

  int viscous_trace;
  int viscous_rate;
  int trace;
};

template <typename Number>
struct KernelContext {
  KernelContext(const BatchedMesh& batched_mesh, const Physics<Number>& law_physics,
                EquationInfo equation_info, KernelOptions kernel_options)
      : mesh(batched_mesh),
        operators(mesh.operators),
        physics(law_physics),
        equation(std::move(equation_info)),
        options(kernel_options),
        sizes(operators, physics.sizes().viscous, options.shock_capturing) {}

  BatchGeometry<Number> geometry(int batch) const { return mesh.geometry_of<Number>(batch); }
  const Number* state(const double* vector, int batch) const {
    return as_numbers<Number>(vector + mesh.state_offset(batch));
  }
  Number* state(double* vector, int batch) const {
    return as_numbers<Number>(vector + mesh.state_offset(batch));
  }

  const BatchedMesh& mesh;
  const CellOperators& operators;
  const Physics<Number>& physics;
  EquationInfo equation;
  KernelOptions options;
  StageSizes sizes;
};

template <typename Number>
class CellRate {
public:
  virtual ~CellRate() = default;

  /// Writes u_t. If `balance` is given, also sets it to -v̂ᵀ r, which is v̂ᵀ N u_t taken from the
  /// residual, so that it keeps its digits however large c is.
  virtual void compute(const StageInput& input, int batch, Number* rate, Number* balance) = 0;
};

} // namespace nsfr
