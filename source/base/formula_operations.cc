// This file is compiled without contraction, so each product is rounded before it is added.
#include "base/formula_operations.h"

#include <utility>

#include "base/simd_sine.h"

namespace nsfr {
namespace {

constexpr int width = width_of<Simd>;
constexpr int cheap = 1;
constexpr int costly = 20;

template <typename Function, typename Number, std::size_t... k>
Number call(const Function& function, const std::array<Number, 3>& operands,
            std::index_sequence<k...> /*taken*/) {
  return function(operands[k]...);
}

template <typename Function, std::size_t... k>
[[gnu::flatten]] void run_block(const Function& function, const BlockOperands operands, int count,
                                double* values, std::index_sequence<k...> /*taken*/) {
  for (std::ptrdiff_t i = 0; i < count; i += width)
    function(Simd::load_unaligned(operands[k].values + i * operands[k].step)...)
        .store_unaligned(values + i);
}

template <int n, typename Scalar, typename Vector>
Operation operation(const char* name, int cost, Scalar scalar, Vector vector) {
  using Taken = std::make_index_sequence<n>;
  return {name, n, cost,
          [=](double a, double b, double c) {
            return call(scalar, std::array{a, b, c}, Taken());
          },
          [=](const BlockOperands& operands, int count, double* values) {
            run_block(vector, operands, count, values, Taken());
          }};
}

/// For a function that is exact or correctly rounded, and written once for double and Simd.
template <int n, typename Function>
Operation exact(const char* name, Function function, int cost = cheap) {
  return operation<n>(name, cost, function, function);
}

using Lanes = std::array<double, width>;

Lanes lanes_of(const Simd& a) {
  Lanes lanes;
  a.store_unaligned(lanes.data());
  return lanes;
}

template <typename Scalar, typename... Operands>
Simd for_each_lane(const Scalar& scalar, const Operands&... operands) {
  Lanes result;
  for (int l = 0; l < width; ++l)
    result[l] = scalar(operands[l]...);
  return Simd::load_unaligned(result.data());
}

/// For a function that has no version on Simd, or no accurate one.
template <int n, typename Scalar>
Operation lane_by_lane(const char* name, Scalar scalar) {
  return operation<n>(name, costly, scalar,
                      [=](auto... a) { return for_each_lane(scalar, lanes_of(a)...); });
}

using Unary = double (*)(double);
using Mask = Simd::batch_bool_type;

Operation from_library(const char* name, Unary function) {
  return lane_by_lane<1>(name, function);
}

/// `values` where they are `good`, and elsewhere those of the C library.
[[gnu::noinline]] Simd mend(Simd values, Mask good, Unary library, Simd a) {
  return for_each_lane(
      [=](double value, double is_good, double x) { return is_good != 0 ? value : library(x); },
      lanes_of(values), lanes_of(select(good, Simd(1.), Simd(0.))), lanes_of(a));
}

/// Takes the `vector` function where it `serves`, and the C library's elsewhere.
template <typename Vector, typename Range>
Operation in_range(const char* name, Unary library, Vector vector, Range serves) {
  return operation<1>(name, costly, library, [=](Simd a) {
    const Mask good = serves(a);
    return all(good) ? vector(a) : mend(vector(select(good, a, Simd(1.))), good, library, a);
  });
}

template <int quarter_turns>
Operation sine(const char* name, Unary library) {
  return in_range(
      name, library, [](Simd a) { return shifted_sine<quarter_turns>(a); },
      [](Simd a) { return abs(a) < Simd(largest_simd_angle); });
}

template <typename Number, typename Condition>
Number one_if(const Condition& condition) {
  return select(condition, Number(1.), Number(0.));
}

template <typename Number, typename Condition>
Number zero_if(const Condition& condition) {
  return select(condition, Number(0.), Number(1.));
}

/// A square is a product, which unlike pow is always correctly rounded.
double raise_number(double a, double b) {
  return b == 2 ? a * a : std::pow(a, b);
}

/// xsimd's pow loses digits, and the C library's is slow, so the usual powers are multiplied out.
Simd raise_lanes(Simd a, Simd b) {
  const Mask second = b == Simd(2.);
  const Mask third = b == Simd(3.);
  const Simd squared = a * a;
  const Simd products = squared * select(second, Simd(1.), select(third, a, squared));
  if (all(second | third | (b == Simd(4.))))
    return products;
  return for_each_lane(
      [](double product, double base, double n) {
        return n == 2 || n == 3 || n == 4 ? product : std::pow(base, n);
      },
      lanes_of(products), lanes_of(a), lanes_of(b));
}

/// The sign is b's, so that mod(x - t, L) is periodic. Rounding alone could give the other.
double modulo(double a, double b) {
  const double rest = a - b * std::floor(a / b);
  return b > 0 ? std::max(rest, 0.) : std::min(rest, 0.);
}

Operation logarithm(const char* name) {
  return in_range(
      name, std::log, [](Simd a) { return xsimd::log(a); },
      [](Simd a) { return (Simd(1e-300) < a) & (a < Simd(1e300)); });
}

} // namespace

const std::vector<Operation>& formula_operators() {
  // Only <, <= and == are used, as xsimd's != is false for NaN on some processors.
  static const std::vector<Operation> operators = {
      exact<1>("negate", [](auto a) { return a * -1.; }),
      exact<2>("+", [](auto a, auto b) { return a + b; }),
      exact<2>("-", [](auto a, auto b) { return a - b; }),
      exact<2>("*", [](auto a, auto b) { return a * b; }),
      exact<2>("/", std::divides<>(), 4),
      operation<2>("^", costly, raise_number, raise_lanes),
      exact<2>("<", [](auto a, auto b) { return one_if<decltype(a)>(a < b); }),
      exact<2>("<=", [](auto a, auto b) { return one_if<decltype(a)>(a <= b); }),
      exact<2>(">", [](auto a, auto b) { return one_if<decltype(a)>(b < a); }),
      exact<2>(">=", [](auto a, auto b) { return one_if<decltype(a)>(b <= a); }),
      exact<2>("==", [](auto a, auto b) { return one_if<decltype(a)>(a == b); }),
      exact<2>("!=", [](auto a, auto b) { return zero_if<decltype(a)>(a == b); }),
      exact<2>("&&",
               [](auto a, auto b) {
                 using Number = decltype(a);
                 return zero_if<Number>(a == Number(0.) || b == Number(0.));
               }),
      exact<2>("||", [](auto a, auto b) {
        using Number = decltype(a);
        return zero_if<Number>(a == Number(0.) && b == Number(0.));
      })};
  return operators;
}

const std::vector<Operation>& formula_functions() {
  static const std::vector<Operation> functions = {
      exact<1>("abs", [](auto a) { return abs(a); }), from_library("acos", std::acos),
      from_library("acosh", std::acosh), from_library("asin", std::asin),
      from_library("asinh", std::asinh), from_library("atan", std::atan),
      lane_by_lane<2>("atan2", [](double y, double x) { return std::atan2(y, x); }),
      from_library("atanh", std::atanh), from_library("cbrt", std::cbrt),
      from_library("ceil", std::ceil), sine<1>("cos", std::cos), from_library("cosh", std::cosh),
      from_library("erf", std::erf), from_library("erfc", std::erfc),
      // Between -746 and -700 lie the subnormal results. Below is the far field of a Gaussian.
      in_range(
          "exp", std::exp, [](Simd a) { return xsimd::exp(a); },
          [](Simd a) { return (abs(a) < Simd(700.)) | (a < Simd(-746.)); }),
      from_library("floor", std::floor),
      lane_by_lane<2>("hypot", [](double a, double b) { return std::hypot(a, b); }),
      exact<3>("if",
               [](auto test, auto a, auto b) { return select(test == decltype(test)(0.), b, a); }),
      logarithm("ln"), logarithm("log"), from_library("log10", std::log10),
      from_library("log2", std::log2),
      exact<2>("max", [](auto a, auto b) { return select(a < b, b, a); }),
      exact<2>("min", [](auto a, auto b) { return select(b < a, b, a); }),
      lane_by_lane<2>("mod", modulo), operation<2>("pow", costly, raise_number, raise_lanes),
      from_library("round", std::round),
      lane_by_lane<1>("sech", [](double a) { return 1 / std::cosh(a); }),
      exact<1>("sign",
               [](auto a) {
                 using Number = decltype(a);
                 return one_if<Number>(Number(0.) < a) - one_if<Number>(a < Number(0.));
               }),
      sine<0>("sin", std::sin), from_library("sinh", std::sinh),
      exact<1>(
          "sqrt", [](auto a) { return sqrt(a); }, 6),
      from_library("tan", std::tan),
      in_range(
          "tanh", std::tanh, [](Simd a) { return xsimd::tanh(a); },
          [](Simd a) { return (Simd(0.) < abs(a)) & (abs(a) < Simd(300.)); })};
  return functions;
}

const Operation* find_operation(const std::vector<Operation>& operations, const std::string& name) {
  const auto found = std::find_if(operations.begin(), operations.end(),
                                  [&](const Operation& entry) { return entry.name == name; });
  return found == operations.end() ? nullptr : &*found;
}

} // namespace nsfr
