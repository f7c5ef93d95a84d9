// Our arrays as the vectors of Belos.
//
// Tpetra's would serve too. But it holds all of a basis in one array, whose memory is then taken
// whether or not GMRES gets that far, and every product would copy to and from it.
#pragma once

#include <BelosMultiVec.hpp>

#include <cstdlib>
#include <memory>

#include "nsfr/base/communicator.h"
#include "nsfr/base/simd.h"

namespace nsfr {

/// A view shares its columns with its source.
class KrylovVectors final : public Belos::MultiVec<double> {
  using Base = Belos::MultiVec<double>;
  using Small = Teuchos::SerialDenseMatrix<int, double>;
  using Indices = std::vector<int>;

public:
  /// Collective. One column of zeros.
  KrylovVectors(std::size_t size, const Communicator& communicator)
      : size_(size),
        global_size_(static_cast<std::ptrdiff_t>(communicator.sum(static_cast<double>(size)))),
        communicator_(communicator),
        columns_{new_column()} {}

  static const KrylovVectors& of(const Base& base) {
    return dynamic_cast<const KrylovVectors&>(base);
  }
  double* column(int j) const { return columns_[j].get(); }

  Base* Clone(int count) const override {
    auto result = std::make_unique<KrylovVectors>(*this);
    result->columns_.resize(count);
    std::generate(result->columns_.begin(), result->columns_.end(), [&] { return new_column(); });
    return result.release();
  }
  Base* CloneCopy() const override { return copy_of(*this); }
  Base* CloneCopy(const Indices& indices) const override { return copy_of(view_of(indices)); }
  Base* CloneViewNonConst(const Indices& indices) override {
    return new KrylovVectors(view_of(indices));
  }
  const Base* CloneView(const Indices& indices) const override {
    return new KrylovVectors(view_of(indices));
  }

  std::ptrdiff_t GetGlobalLength() const override { return global_size_; }
  int GetNumberVecs() const override { return static_cast<int>(columns_.size()); }

  /// this = alpha a b + beta this
  void MvTimesMatAddMv(double alpha, const Base& a, const Small& b, double beta) override {
    const KrylovVectors& terms = of(a);
    if (beta != 1)
      MvScale(beta);
    for_each_piece([&](std::size_t first, std::size_t count) {
      for (int j = 0; j < GetNumberVecs(); ++j)
        for (int i = 0; i < terms.GetNumberVecs(); ++i)
          add(count, alpha * b(i, j), terms.column(i) + first, column(j) + first);
    });
  }
  /// b = alpha aᵀ this
  void MvTransMv(double alpha, const Base& a, Small& b) const override {
    const KrylovVectors& others = of(a);
    const int n = others.GetNumberVecs();
    std::vector<double> sums(n * columns_.size());
    for_each_piece([&](std::size_t first, std::size_t count) {
      for (int k = 0; k < static_cast<int>(sums.size()); ++k)
        sums[k] += dot(count, others.column(k % n) + first, column(k / n) + first);
    });
    communicator_.sum(sums);
    for (int k = 0; k < static_cast<int>(sums.size()); ++k)
      b(k % n, k / n) = alpha * sums[k];
  }
  void MvAddMv(double alpha, const Base& a, double beta, const Base& b) override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      std::transform(of(a).column(j), of(a).column(j) + size_, of(b).column(j), column(j),
                     [=](double x, double y) { return alpha * x + beta * y; });
  }
  void MvScale(double alpha) override { MvScale(std::vector(columns_.size(), alpha)); }
  void MvScale(const std::vector<double>& alpha) override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      std::transform(column(j), column(j) + size_, column(j),
                     [factor = alpha[j]](double x) { return factor * x; });
  }
  void MvDot(const Base& a, std::vector<double>& products) const override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      products[j] = communicator_.sum(dot(size_, of(a).column(j), column(j)));
  }
  void MvNorm(std::vector<double>& norms, Belos::NormType type) const override {
    if (type != Belos::TwoNorm)
      throw std::logic_error("GMRES has asked for a norm other than Euclid's");
    MvDot(*this, norms);
    for (int j = 0; j < GetNumberVecs(); ++j)
      norms[j] = std::sqrt(norms[j]);
  }
  void SetBlock(const Base& a, const Indices& indices) override {
    for (int j = 0; j < static_cast<int>(indices.size()); ++j)
      if (of(a).column(j) != column(indices[j]))
        std::copy_n(of(a).column(j), size_, column(indices[j]));
  }
  void MvInit(double value) override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      std::fill_n(column(j), size_, value);
  }
  /// Belos asks for this when the basis already holds the solution. It must repeat in a resumed
  /// run.
  void MvRandom() override {
    for (int j = 0; j < GetNumberVecs(); ++j)
      for (std::size_t i = 0; i < size_; ++i)
        column(j)[i] = std::sin(square(1. + static_cast<double>(i + j + communicator_.rank())));
  }
  void MvPrint(std::ostream& out) const override { out << columns_.size() << " Krylov vectors\n"; }

private:
  /// calloc's zeros take no memory until they are written to.
  std::shared_ptr<double> new_column() const {
    auto* values = static_cast<double*>(std::calloc(size_ + 1, sizeof(double)));
    if (values == nullptr)
      throw std::bad_alloc();
    return {values, [](double* memory) { std::free(memory); }};
  }
  KrylovVectors view_of(const Indices& indices) const {
    KrylovVectors result = *this;
    result.columns_.resize(indices.size());
    for (std::size_t j = 0; j < indices.size(); ++j)
      result.columns_[j] = columns_[indices[j]];
    return result;
  }
  static Base* copy_of(const KrylovVectors& source) {
    Base* result = source.Clone(source.GetNumberVecs());
    result->MvAddMv(1, source, 0, source);
    return result;
  }

  /// A piece of the new vector stays in cache while the basis passes by.
  template <typename Work>
  void for_each_piece(const Work& work) const {
    constexpr std::size_t piece = 8192;
    for (std::size_t first = 0; first < size_; first += piece)
      work(first, std::min(piece, size_ - first));
  }
  static void add(std::size_t count, double factor, const double* x, double* y) {
    std::size_t i = 0;
    for (; i + Simd::size <= count; i += Simd::size)
      (Simd::load_unaligned(y + i) + factor * Simd::load_unaligned(x + i)).store_unaligned(y + i);
    for (; i < count; ++i)
      y[i] += factor * x[i];
  }
  static double dot(std::size_t count, const double* x, const double* y) {
    const auto term = [=](std::size_t i) {
      return Simd::load_unaligned(x + i) * Simd::load_unaligned(y + i);
    };
    Simd even(0.), odd(0.);
    std::size_t i = 0;
    for (; i + 2 * Simd::size <= count; i += 2 * Simd::size) {
      even += term(i);
      odd += term(i + Simd::size);
    }
    double sum = xsimd::hadd(even + odd);
    for (; i < count; ++i)
      sum += x[i] * y[i];
    return sum;
  }

  std::size_t size_;
  std::ptrdiff_t global_size_;
  Communicator communicator_;
  std::vector<std::shared_ptr<double>> columns_;
};

} // namespace nsfr
