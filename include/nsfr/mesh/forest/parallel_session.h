#pragma once

#include <memory>

namespace nsfr {

/// Starts MPI, p4est and deal.II with one thread, and ends them when it goes. One per process.
class ParallelSession {
public:
  /// `program` is argv[0].
  explicit ParallelSession(char* program);
  ~ParallelSession();
  ParallelSession(const ParallelSession&) = delete;
  ParallelSession& operator=(const ParallelSession&) = delete;

private:
  struct Libraries;
  std::unique_ptr<Libraries> libraries_;
};

} // namespace nsfr
