// The keys of the Scheme section that define the operators on a line.
#include <sstream>

#include "nsfr/operators/line_operators.h"
#include "operators/correction.h"

namespace nsfr {
namespace {

// Beyond this the energy norm would overflow, and the scheme stopped changing long before.
constexpr double max_correction = 1e100;

void set_named_correction(const std::string& name, Section& section, LineScheme& scheme) {
  if (name == "sd")
    scheme.correction = sd_correction(scheme.degree);
  else if (name == "hu")
    scheme.correction = hu_correction(scheme.degree);
  else if (name == "plus" && scheme.degree > 1)
    scheme.correction = plus_correction(scheme.degree);
  else if (name == "plus")
    section.reject("Correction",
                   "plus is not defined for degree 1: there the correction slows the slope itself, "
                   "so the c with the largest step leaves little more than a first-order scheme",
                   "Use hu or sd, or a Degree of 2 or more");
  else if (name == "hu-lumped" && scheme.state_basis() == Basis::lobatto)
    scheme.lumped = true;
  else if (name == "hu-lumped")
    section.reject("Correction",
                   "hu-lumped lumps the mass matrix onto the p+1 Lobatto nodes, so the flux must "
                   "be on those nodes too",
                   "Use Quadrature = lobatto with Overintegration = 0, or Correction = hu");
}

void set_numeric_correction(double c, Section& section, LineScheme& scheme) {
  const double limit = correction_lower_limit(scheme);
  std::ostringstream remedy;
  if (c <= limit) {
    remedy.precision(10);
    remedy << "With this degree and quadrature, use a c above " << limit;
    section.reject("Correction", "this c leaves M + K indefinite, so the scheme has no energy norm",
                   remedy.str());
  } else if (c > max_correction) {
    remedy << "Use a c of at most " << max_correction;
    section.reject("Correction", "this c would make the energy overflow", remedy.str());
  } else {
    scheme.correction = c;
  }
}

} // namespace

LineScheme read_line_scheme(Section& section) {
  LineScheme scheme;
  scheme.degree = section.integer(
      {"Degree", "3", "The degree p of the polynomials in each direction."}, {1, max_degree});
  scheme.quadrature = section.choice<Quadrature>(
      {"Quadrature", "lobatto",
       "The nodes of the volume integrals. Gauss nodes are more accurate; Lobatto nodes are "
       "cheaper and allow a larger step."},
      {{"lobatto", Quadrature::lobatto}, {"gauss", Quadrature::gauss}});
  scheme.overintegration =
      section.integer({"Overintegration", "0", "Quadrature nodes beyond p+1 in each direction."},
                      {0, max_overintegration});

  const auto correction = section.word_or_number(
      {"Correction", "dg",
       "The flux reconstruction scheme, or its parameter c (half the value of Vincent et al.). "
       "With Gauss quadrature the stable step grows from dg through sd and hu to plus."},
      {"dg", "sd", "hu", "plus", "hu-lumped"});
  if (correction.number)
    set_numeric_correction(*correction.number, section, scheme);
  else
    set_named_correction(correction.word, section, scheme);
  return scheme;
}

} // namespace nsfr
