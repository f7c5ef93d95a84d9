#include "nsfr/operators/line_operators.h"

#include <gmock/gmock.h>

#include <cmath>

#include "operators/correction.h"

namespace nsfr {
namespace {

using testing::HasSubstr;

double largest_entry(const Matrix& a) {
  double largest = 0;
  for (int i = 0; i < a.rows() * a.columns(); ++i)
    if (!(std::abs(a.data()[i]) <= largest))
      largest = std::abs(a.data()[i]);
  return largest;
}

double relative_difference(const Matrix& a, const Matrix& b) {
  return largest_entry(a - b) / largest_entry(b);
}

Matrix column(const std::vector<double>& entries) {
  Matrix result(static_cast<int>(entries.size()), 1);
  for (int i = 0; i < result.rows(); ++i)
    result(i, 0) = entries[i];
  return result;
}

template <typename Check>
void for_all_schemes(const Check& check) {
  for (int degree = 1; degree <= max_degree; ++degree)
    for (const Quadrature quadrature : {Quadrature::lobatto, Quadrature::gauss})
      for (const int extra : {0, 1, max_overintegration})
        for (const Basis basis : {Basis::lobatto, Basis::gauss, Basis::legendre}) {
          SCOPED_TRACE(testing::Message()
                       << "degree " << degree << ", quadrature " << int(quadrature) << "+" << extra
                       << ", basis " << int(basis));
          check(LineScheme{degree, quadrature, extra}, basis);
        }
}

TEST(Quadrature, IntegratesMonomialsAndIsSymmetric) {
  for (const Quadrature kind : {Quadrature::lobatto, Quadrature::gauss})
    for (int n = kind == Quadrature::gauss ? 1 : 2; n <= 48; ++n) {
      const QuadratureRule rule = quadrature_rule(kind, n);
      EXPECT_TRUE(std::is_sorted(rule.nodes.begin(), rule.nodes.end()));
      EXPECT_EQ(rule.nodes.back() == 1, kind == Quadrature::lobatto);
      for (int i = 0; i < n; ++i)
        EXPECT_EQ(rule.nodes[i], -rule.nodes[n - 1 - i]);
      for (int power = 0; power <= 2 * n - (kind == Quadrature::gauss ? 1 : 3); ++power) {
        double sum = 0;
        for (int i = 0; i < n; ++i)
          sum += rule.weights[i] * std::pow(rule.nodes[i], power);
        EXPECT_NEAR(sum, power % 2 == 0 ? 2. / (power + 1) : 0., 1e-15) << n << " " << power;
      }
    }
}

TEST(Polynomials, LagrangeBasisReproducesAndDifferentiatesItsDegree) {
  const std::vector<double> points{-1, -0.3, 0, 0.77, 1};
  for (int degree = 1; degree <= max_degree; ++degree) {
    const std::vector<double> nodes = quadrature_rule(Quadrature::lobatto, degree + 1).nodes;
    EXPECT_EQ(largest_entry(lagrange_values(nodes, nodes) - Matrix::identity(degree + 1)), 0);
    std::vector<double> samples = nodes;
    for (double& x : samples)
      x = std::pow(x, degree);
    const Matrix values = lagrange_values(nodes, points) * column(samples);
    const Matrix slopes = lagrange_derivatives(nodes, points) * column(samples);
    for (int i = 0; i < values.rows(); ++i) {
      EXPECT_NEAR(values(i, 0), std::pow(points[i], degree), 1e-15);
      EXPECT_NEAR(slopes(i, 0), degree * std::pow(points[i], degree - 1), 3e-14);
    }
  }
}

TEST(Polynomials, TensorProductTakesEachDirectionsOwnMatrix) {
  const std::vector<std::vector<double>> from{{-1, 1}, {-1, 0, 1}, {-1, -0.5, 0.5, 1}};
  const std::vector<std::vector<double>> to{{0.1, 0.2, 0.3}, {-0.4}, {0.6, 0.9}};
  const auto sample = [](const std::vector<std::vector<double>>& grid) {
    std::vector<double> values;
    for (const double z : grid[2])
      for (const double y : grid[1])
        for (const double x : grid[0])
          values.insert(values.end(), {x * y * y * z * z * z, x + 2 * y + 3 * z});
    return values;
  };
  const Matrix x = lagrange_values(from[0], to[0]);
  const Matrix y = lagrange_values(from[1], to[1]);
  const Matrix z = lagrange_values(from[2], to[2]);
  EXPECT_THAT(apply_tensor({&x, &y, &z}, 2, sample(from)),
              testing::Pointwise(testing::DoubleNear(2e-15), sample(to)));
  EXPECT_THROW(apply_tensor(x, 3, 2, sample(from)), std::invalid_argument);
}

TEST(LineOperators, SumByPartsAndProjectOntoTheBasis) {
  for_all_schemes([](const LineScheme& scheme, Basis basis) {
    const LineOperators line(scheme, basis);
    const Matrix boundary =
        line.face_values.transposed() * Matrix::diagonal({-1, 1}) * line.face_values;
    EXPECT_LT(relative_difference(line.stiffness + line.stiffness.transposed(), boundary), 1e-14);
    EXPECT_LT(
        relative_difference(line.projection * line.values, Matrix::identity(scheme.n_nodes())),
        1e-14);
  });
}

TEST(LineOperators, CorrectionMatrixMeetsItsDefinition) {
  for_all_schemes([](LineScheme scheme, Basis basis) {
    if (scheme.degree > 7)
      return; // Dᵖ as a product of matrices loses too many digits to be the reference
    scheme.correction = 0.3;
    const LineOperators line(scheme, basis);
    Matrix power = Matrix::identity(scheme.n_nodes());
    for (int n = 0; n < scheme.degree; ++n)
      power = line.mass_inverse * line.stiffness * power;
    EXPECT_LT(relative_difference(line.correction, 0.3 * power.transposed() * line.mass * power),
              1e-11);
  });
}

TEST(LineOperators, FilterScalesOnlyTheTopModeForEveryCorrection) {
  for_all_schemes([](LineScheme scheme, Basis basis) {
    for (const double c :
         {0.999 * correction_lower_limit(scheme), 0., hu_correction(scheme.degree), 1e4}) {
      scheme.correction = c;
      const LineOperators line(scheme, basis);
      const Matrix identity = Matrix::identity(scheme.n_nodes());
      const Matrix top = column(line.top_mode) * column(line.top_coefficient).transposed();
      EXPECT_LT(relative_difference(line.mass_inverse * (line.mass + line.correction),
                                    identity + line.stiffening * top),
                1e-13);
      EXPECT_LT(relative_difference(line.norm_inverse * line.mass,
                                    identity - line.stiffening / (1 + line.stiffening) * top),
                1e-13);
    }
  });
}

TEST(LineOperators, NormIsSingularAtTheLowerLimit) {
  for_all_schemes([](LineScheme scheme, Basis basis) {
    scheme.correction = correction_lower_limit(scheme);
    const LineOperators line(scheme, basis);
    EXPECT_LT(largest_entry((line.mass + line.correction) * column(line.top_mode)), 3e-14);
  });
}

TEST(LineOperators, GaussMassWithHuIsLobattoMassAndSoIsLumpedMass) {
  for (int degree = 1; degree <= max_degree; ++degree)
    for (const Basis basis : {Basis::lobatto, Basis::gauss, Basis::legendre}) {
      const LineOperators lobatto({degree, Quadrature::lobatto}, basis);
      const LineOperators hu({degree, Quadrature::gauss, 0, hu_correction(degree)}, basis);
      const LineOperators lumped({degree, Quadrature::lobatto, 0, 0, true}, basis);
      EXPECT_LT(relative_difference(hu.mass + hu.correction, lobatto.mass), 1e-14);
      EXPECT_LT(relative_difference(lumped.norm_inverse, lobatto.norm_inverse), 1e-14);
      EXPECT_EQ(largest_entry(lumped.correction), 0);
    }
}

struct ReadScheme {
  LineScheme scheme;
  std::string faults;

  explicit ReadScheme(const std::map<std::string, std::string>& values) {
    Parameters parameters;
    for (const auto& [key, value] : values)
      parameters.set("Scheme/" + key, value);
    Section section = parameters.section("Scheme");
    scheme = read_line_scheme(section);
    for (const Complaint& fault : parameters.faults())
      faults += fault.text();
  }
};

TEST(LineScheme, NamesGiveTheKnownValues) {
  for (const auto& [name, c] : std::map<std::string, double>{
           {"dg", 0}, {"sd", 8.06248e-6}, {"hu", 1.25976e-5}, {"plus", 2.395e-5}, {"1e4", 1e4}}) {
    const ReadScheme read({{"Degree", "4"}, {"Correction", name}});
    EXPECT_EQ(read.faults, "");
    EXPECT_NEAR(read.scheme.correction, c, 4e-6 * c);
  }
  EXPECT_TRUE(ReadScheme({{"Degree", "4"}, {"Correction", "hu-lumped"}}).scheme.lumped);
}

TEST(LineScheme, RefusesWhatIsNotDefined) {
  EXPECT_THAT(ReadScheme({{"Degree", "1"}, {"Correction", "plus"}}).faults,
              HasSubstr("not defined for degree 1"));
  EXPECT_THAT(ReadScheme({{"Quadrature", "gauss"}, {"Correction", "hu-lumped"}}).faults,
              HasSubstr("Lobatto nodes"));
  EXPECT_THAT(ReadScheme({{"Overintegration", "1"}, {"Correction", "hu-lumped"}}).faults,
              HasSubstr("Lobatto nodes"));
  // At degree 1 the limit is -1/3 with an exact mass matrix, and -1 on Lobatto nodes.
  EXPECT_EQ(ReadScheme({{"Degree", "1"}, {"Correction", "-0.5"}}).faults, "");
  EXPECT_THAT(ReadScheme({{"Degree", "1"}, {"Correction", "-1"}}).faults, HasSubstr("indefinite"));
  EXPECT_THAT(ReadScheme({{"Degree", "1"}, {"Quadrature", "gauss"}, {"Correction", "-0.5"}}).faults,
              HasSubstr("above -0.333"));
}

} // namespace
} // namespace nsfr
