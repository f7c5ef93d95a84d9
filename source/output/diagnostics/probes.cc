#include "nsfr/output/diagnostics/probes.h"

#include "nsfr/kernels/core/model.h"
#include "nsfr/mesh/forest/point_search.h"

namespace nsfr {

Probes::Probes(const NodalSpace& space, std::vector<Point> places, const Origin& origin)
    : space_(space), places_(std::move(places)) {
  const std::vector<double> overshoots = locate();
  std::vector<Complaint> outside;
  for (std::size_t i = 0; i < places_.size(); ++i)
    if (overshoots[i] > largest_overshoot)
      outside.push_back(
          {origin,
           "the point " + describe(places_[i], space.mesh().dimension()) + " is outside the mesh",
           "Move it inside, or leave it out"});
  if (!outside.empty())
    throw input_error(outside);
}

std::vector<double> Probes::locate() {
  const Mesh& mesh = space_.mesh();
  const std::vector<CellPlace> found = find_points(mesh, places_);

  std::vector<double> overshoots(found.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    overshoots[i] = found[i].overshoot;
  mesh.communicator().min(overshoots);
  std::vector<double> ids(found.size(), std::numeric_limits<double>::infinity());
  for (std::size_t i = 0; i < found.size(); ++i)
    if (found[i].cell >= 0 && found[i].overshoot == overshoots[i])
      ids[i] = static_cast<double>(mesh.cells()[found[i].cell].id);
  std::vector<double> owners = ids;
  mesh.communicator().min(owners);

  const std::vector<double> nodes = space_.problem().scheme.line.state_rule().nodes;
  own_.clear();
  missing_.clear();
  for (std::size_t i = 0; i < found.size(); ++i)
    if (std::isinf(owners[i])) {
      missing_.push_back(i);
    } else if (ids[i] == owners[i]) {
      own_.push_back({i, found[i].cell, {}});
      for (int d = 0; d < mesh.dimension(); ++d)
        own_.back().basis[d] = lagrange_values(nodes, {found[i].reference[d]});
    }
  return overshoots;
}

std::vector<std::string> Probes::columns() const {
  std::vector<std::string> names{"time", "probe", "x", "y", "z"};
  names.resize(2 + space_.mesh().dimension());
  const std::vector<std::string>& variables = space_.problem().equation().primitive;
  names.insert(names.end(), variables.begin(), variables.end());
  if (space_.problem().equation().gas_constant > 0)
    names.emplace_back("temperature");
  return names;
}

std::vector<std::vector<double>> Probes::rows(double time, const StateVector& u) const {
  const EquationInfo& equation = space_.problem().equation();
  const int dimension = space_.mesh().dimension();
  const std::size_t n = equation.primitive.size();
  std::vector<double> values(places_.size() * n);
  for (const Located& located : own_) {
    std::vector<const Matrix*> basis(dimension);
    for (int d = 0; d < dimension; ++d)
      basis[d] = &located.basis[d];
    const auto conserved =
        apply_tensor(basis, equation.n_variables(), space_.read_cell(u, located.cell));
    space_.problem().model->to_primitive(conserved.data(), &values[located.probe * n]);
  }
  space_.mesh().communicator().sum(values);
  for (const std::size_t probe : missing_)
    std::fill_n(&values[probe * n], n, std::numeric_limits<double>::quiet_NaN());

  std::vector<std::vector<double>> result(places_.size());
  for (std::size_t i = 0; i < places_.size(); ++i) {
    result[i] = {time, static_cast<double>(i)};
    result[i].insert(result[i].end(), places_[i].begin(), places_[i].begin() + dimension);
    result[i].insert(result[i].end(), values.data() + i * n, values.data() + (i + 1) * n);
    if (equation.gas_constant > 0)
      result[i].push_back(values[i * n + dimension + 1] / (equation.gas_constant * values[i * n]));
  }
  return result;
}

} // namespace nsfr
