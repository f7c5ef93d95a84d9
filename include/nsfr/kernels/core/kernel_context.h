// What the workers of a kernel share.
#pragma once

#include "nsfr/equations/law.h"
#include "nsfr/kernels/core/face_plan.h"
#include "nsfr/kernels/core/nonconservative.h"
#include "nsfr/kernels/core/potential.h"

namespace nsfr {

struct KernelOptions {
  Form form = Form::split;
  bool shock_capturing = false;
  /// The size of a scalar law's data, against which the shock sensor weighs small wiggles.
  double sensor_scale = 0;
  bool has_potential = false;
};

/// The number of values that one face or cell has in the arrays of a stage.
struct StageSizes {
  StageSizes(const CellOperators& operators, int n_viscous)
      : trace(operators.face_size()),
        viscous_trace(n_viscous * operators.quadrature.face_size()),
        viscous_rate(n_viscous * operators.quadrature.size()) {}

  int trace;
  int viscous_trace;
  int viscous_rate;
};

/// What a stage reads of one batch.
template <typename Number>
struct BatchInput {
  int batch;
  ConstView<Number> u;
  ConstView<double> boundary_data; ///< a face of states for each of the rank's boundary faces
};

/// What a cell tells its neighbours when shocks are captured.
enum class Signal {
  caution, ///< the share of the Lax-Friedrichs flux that it asks for at its faces
  level    ///< the mean of the law's last positive quantity: for a gas, of the pressure
};
constexpr int n_signals = 2;

/// What the batches of a rank leave for each other.
template <typename Number>
struct StageArrays {
  AlignedVector<Scalar<Number>> slots; ///< those of the FacePlan
  // The next two are by BatchedMesh::face_number().
  AlignedVector<Scalar<Number>> viscous_traces;
  AlignedVector<Scalar<Number>> signals; ///< of each face's cell
  AlignedVector<Number> viscous_rate;
  BatchPotential<Number> potential;
  /// With local steps: the integral of each face's outward flux, as [batch][face][variable]. It
  /// lacks the cell's own half of the viscous flux.
  AlignedVector<Number> outflows;
  /// How surely a line of nodes holds a jump, from 0 to 1, as [batch][direction][line]. They are
  /// set only in batches that have any.
  AlignedVector<Number> line_troubles;
  AlignedVector<Number> cell_troubles; ///< the largest of each cell's lines
  /// Where faces are not nodes: how far each line's traces move to its end nodes.
  AlignedVector<Number> end_shares;
  /// As cell_troubles. Unless it is empty, it stands in for the sensor, on all of a cell's lines.
  AlignedVector<Number> held_troubles;
  /// One over the squared distance to the nearest wall, as [batch][quadrature node].
  AlignedVector<Number> wall_closeness;
};

/// A cell needs its own trace where that is not among its nodes. For a scalar law, the step control
/// reads both sides.
inline bool keeps_all_traces(const CellOperators& operators) {
  return !operators.faces_are_nodes() || operators.n_variables == 1;
}

template <typename Number>
struct KernelContext {
  KernelContext(const BatchedMesh& batched_mesh, const Physics<Number>& law_physics,
                EquationInfo equation_info, KernelOptions kernel_options,
                StageArrays<Number>& stage_arrays)
      : mesh(batched_mesh),
        operators(mesh.operators),
        physics(law_physics),
        equation(std::move(equation_info)),
        options(kernel_options),
        sizes(operators, physics.sizes().viscous),
        plan(mesh, keeps_all_traces(operators)),
        arrays(stage_arrays) {
    const std::size_t n_faces = mesh.n_face_numbers();
    arrays.slots.resize(plan.n_slots * sizes.trace);
    arrays.viscous_traces.resize(n_faces * sizes.viscous_trace);
    if (options.shock_capturing) {
      arrays.signals.resize(n_faces * n_signals);
      arrays.line_troubles.resize(mesh.batches.size() * lines_per_cell(), Number(0.));
      if (!operators.faces_are_nodes())
        arrays.end_shares = arrays.line_troubles;
      arrays.cell_troubles.resize(mesh.batches.size(), Number(0.));
    }
    arrays.viscous_rate.resize(mesh.batches.size() * sizes.viscous_rate, Number(0.));
    if (mesh.has_local_steps)
      arrays.outflows.resize(mesh.sources.size() / mesh.width * operators.n_variables, Number(0.));
  }

  BatchGeometry<Number> geometry(int batch) const { return mesh.geometry_of<Number>(batch); }
  const FaceDuties& duties(int batch, int face) const {
    return plan.duties[mesh.face_number(batch, face) / width_of<Number>];
  }
  // For each lane:
  ConstView<FaceRoute> routes(int batch, int face) const {
    return view(plan.routes).from(mesh.face_number(batch, face));
  }
  ConstView<FaceSource> sources(int batch, int face) const {
    return view(mesh.sources).from(mesh.face_number(batch, face));
  }
  View<Scalar<Number>> slot(std::size_t index) const {
    return view(arrays.slots).block(index, sizes.trace);
  }

  /// Null if all of this case's terms are divergences.
  const NonconservativePhysics<Number>* nonconservative() const {
    const NonconservativePhysics<Number>* terms = physics.nonconservative();
    return terms && (options.has_potential || !terms->needs_potential()) ? terms : nullptr;
  }

  int lines_per_cell() const {
    return operators.state.dimension * operators.quadrature.face_size();
  }
  bool is_troubled(int batch) const {
    return options.shock_capturing && any(arrays.cell_troubles[batch] > Number(0.));
  }
  View<Number> line_troubles(int batch, int direction) const {
    return view(arrays.line_troubles)
        .block(batch * operators.state.dimension + direction, operators.quadrature.face_size());
  }
  ConstView<Number> end_shares(int batch, int direction) const {
    return view(arrays.end_shares)
        .block(batch * operators.state.dimension + direction, operators.quadrature.face_size());
  }
  /// That of the cell behind `face`. It is the cell's own at a boundary, or for the face -1.
  Number signal(Signal which, int batch, int face) const {
    Number result;
    for (int l = 0; l < width_of<Number>; ++l) {
      const bool is_own = face < 0 || sources(batch, face)[l].boundary >= 0;
      const std::size_t from =
          is_own ? mesh.face_number(batch, 0, l) : sources(batch, face)[l].index;
      lane(result, l) = arrays.signals[from * n_signals + static_cast<int>(which)];
    }
    return result;
  }

  const BatchedMesh& mesh;
  const CellOperators& operators;
  const Physics<Number>& physics;
  EquationInfo equation;
  KernelOptions options;
  StageSizes sizes;
  FacePlan plan;
  StageArrays<Number>& arrays;
};

/// The time derivative of one batch of cells, without the source.
template <typename Number>
class CellRate {
public:
  virtual ~CellRate() = default;

  /// Writes u_t. If `balance` is given, also sets it to -v̂ᵀ r, which is v̂ᵀ N u_t taken from the
  /// residual, so that it keeps its digits however large c is. Batches must come in their order.
  virtual void compute(const BatchInput<Number>& input, View<Number> rate, Number* balance) = 0;
};

} // namespace nsfr
