// The Fourier coefficients are the exact ones of the cells' polynomials. Sampling those on a grid
// would mistake their short waves for long ones. Along a row of equal cells, each Legendre
// amplitude is transformed by an FFT, and then weighted with its own polynomial's transform.
#include "output/diagnostics/energy_spectrum.h"

#include <kissfft/kissfft.hh>

#include "nsfr/base/gather.h"
#include "nsfr/discretization/shells.h"
#include "nsfr/kernels/core/model.h"

namespace nsfr {
namespace {

using Complex = std::complex<double>;

/// From a cell's values to what they add to the Legendre amplitudes of the box's cell, of whose
/// ξ it takes the part from `low` to `high`. A refined cell is so projected onto the box's own.
Matrix to_amplitudes(const LineScheme& line, double low, double high) {
  const QuadratureRule rule = quadrature_rule(Quadrature::gauss, line.n_nodes());
  std::vector<double> places = rule.nodes;
  for (double& xi : places)
    xi = low + (xi + 1) * (high - low) / 2;
  return ((high - low) / 2) * legendre_values(line.degree, places).transposed() *
         Matrix::diagonal(rule.weights) * lagrange_values(line.state_rule().nodes, rule.nodes);
}

/// For each of this rank's cells: the number of the box's cell, and then the amplitudes.
std::vector<double> cell_records(const NodalSpace& space, const BoxShape& box, const StateVector& u,
                                 int variable) {
  const Mesh& mesh = space.mesh();
  const std::size_t n_variables = space.problem().equation().conserved.size();
  std::vector<double> records;
  for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
    std::vector<double> state = space.read_cell(u, cell), values;
    for (std::size_t i = 0; i < state.size(); i += n_variables) {
      space.problem().model->to_primitive(&state[i], &state[i]);
      values.push_back(state[i + variable]);
    }
    const std::vector<Point> places = mesh.shape(cell);
    Position position{};
    std::array<Matrix, 3> matrices;
    std::vector<const Matrix*> factors;
    for (int d = 0; d < mesh.dimension(); ++d) {
      const double per_length = static_cast<double>(box.cells[d]) / box.size[d];
      const double low = per_length * (places.front()[d] - box.lower[d]);
      const double high = per_length * (places.back()[d] - box.lower[d]);
      const double start = std::floor((low + high) / 2);
      position[d] = static_cast<std::uint64_t>(start);
      matrices[d] =
          to_amplitudes(space.problem().scheme.line, 2 * (low - start) - 1, 2 * (high - start) - 1);
      factors.push_back(&matrices[d]);
    }
    records.push_back(static_cast<double>(flatten(position, box.cells)));
    for (const double amplitude : apply_tensor(factors, 1, values))
      records.push_back(amplitude);
  }
  return records;
}

/// The whole box's amplitudes, which become its Fourier coefficients. Along each direction, entry i
/// is first amplitude i % n of cell i / n, and then the mode with i - (its extent) / 2 waves.
class BoxField {
public:
  BoxField(const BoxShape& box, int dimension, int n, const std::vector<double>& records)
      : cells_(box.cells), n_(n) {
    const Position in_cell = cube_extents(dimension, n);
    for (int d = 0; d < 3; ++d)
      extents_[d] = cells_[d] * in_cell[d];
    values_.resize(extents_[0] * extents_[1] * extents_[2]);
    const std::size_t cell_size = power(n, dimension);
    for (std::size_t first = 0; first < records.size(); first += 1 + cell_size) {
      const Position cell = unflatten(static_cast<std::uint64_t>(records[first]), cells_);
      for (std::size_t i = 0; i < cell_size; ++i) {
        Position place = unflatten(i, in_cell);
        for (int d = 0; d < 3; ++d)
          place[d] += cell[d] * in_cell[d];
        values_[flatten(place, extents_)] += records[first + 1 + i];
      }
    }
  }

  void transform(int direction) {
    const std::size_t n_cells = cells_[direction], length = extents_[direction];
    std::size_t stride = 1;
    for (int d = 0; d < direction; ++d)
      stride *= extents_[d];
    const std::vector<Complex> weights = polynomial_transforms(direction);
    const kissfft<double> fft(n_cells, false);
    std::vector<Complex> transforms(length); // as [amplitude][waves]
    for (std::size_t row = 0; row < values_.size() / length; ++row) {
      Complex* line = &values_[row / stride * stride * length + row % stride];
      for (std::size_t l = 0; l < n_; ++l)
        fft.transform(line + l * stride, &transforms[l * n_cells], 0, 1, n_ * stride);
      for (std::size_t i = 0; i < length; ++i) {
        const std::size_t alias = (i + length - length / 2) % n_cells;
        line[i * stride] = 0;
        for (std::size_t l = 0; l < n_; ++l)
          line[i * stride] += weights[i * n_ + l] * transforms[l * n_cells + alias];
      }
    }
  }

  void add_energies(const Shells& shells, std::vector<double>& spectrum) const {
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const Position at = unflatten(i, extents_);
      const std::size_t shell =
          shells.shell_of({waves(0, at[0]), waves(1, at[1]), waves(2, at[2])});
      if (shell < spectrum.size())
        spectrum[shell] += std::norm(values_[i]) / (2 * shells.width());
    }
  }

private:
  std::int64_t waves(int direction, std::uint64_t entry) const {
    return static_cast<std::int64_t>(entry) - static_cast<std::int64_t>(extents_[direction] / 2);
  }

  /// The Fourier coefficients of each Legendre polynomial on the first cell, as [mode][polynomial].
  std::vector<Complex> polynomial_transforms(int direction) const {
    const int n = static_cast<int>(n_);
    const QuadratureRule rule = quadrature_rule(Quadrature::gauss, 2 * n + 8);
    const Matrix legendre = legendre_values(n - 1, rule.nodes);
    const auto n_cells = static_cast<double>(cells_[direction]);
    std::vector<Complex> result(extents_[direction] * n_);
    for (std::size_t i = 0; i < extents_[direction]; ++i)
      for (int q = 0; q < legendre.rows(); ++q) {
        const double angle =
            -M_PI * static_cast<double>(waves(direction, i)) * (rule.nodes[q] + 1) / n_cells;
        const Complex wave = std::polar(rule.weights[q] / (2 * n_cells), angle);
        for (int l = 0; l < n; ++l)
          result[i * n_ + l] += legendre(q, l) * wave;
      }
    return result;
  }

  Position cells_;
  std::size_t n_;
  Position extents_{};
  std::vector<Complex> values_;
};

} // namespace

std::vector<double> energy_spectrum(const NodalSpace& space, const BoxShape& box,
                                    const StateVector& u) {
  const EquationInfo& equation = space.problem().equation();
  const Communicator& communicator = space.mesh().communicator();
  const int n = space.problem().scheme.line.n_nodes();
  const Shells shells(box, equation.dimension);
  std::vector<double> spectrum(shells.last_shell(n) + 1);
  const int first = std::max(equation.first_momentum, 0);
  const int count = equation.first_momentum < 0 ? 1 : equation.dimension;
  for (int variable = first; variable < first + count; ++variable) {
    std::vector<double> records;
    communicator.fail_together([&] { records = cell_records(space, box, u, variable); });
    records = gather_on_root(records, communicator).values;
    communicator.on_root([&] {
      BoxField field(box, equation.dimension, n, records);
      for (int d = 0; d < equation.dimension; ++d)
        field.transform(d);
      field.add_energies(shells, spectrum);
    });
  }
  return spectrum;
}

} // namespace nsfr
