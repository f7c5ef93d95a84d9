// The memory that a case needs, and the memory that there is.
#pragma once

#include <filesystem>
#include <string>

#include "nsfr/app/input/case.h"
#include "nsfr/base/communicator.h"

namespace nsfr {

/// An estimate, known before anything is allocated.
double bytes_per_rank(const Case& settings, int n_ranks);

/// What each cell needs that adaptivity adds.
double bytes_per_cell(Case settings);

/// Collective: how many cells the memory holds while the mesh adapts, on all ranks together.
double affordable_cells(const Case& settings, const Communicator& communicator);

/// The least limit of this process's control group and its parents; infinite if there is none.
/// `membership` is the content of /proc/self/cgroup, and `root` is where the groups are mounted.
double control_group_limit(const std::string& membership, const std::filesystem::path& root);

/// Collective. It is bad input if the case needs more than a node, its control group or ulimit
/// allows.
void require_memory(const Case& settings, const Communicator& communicator);

} // namespace nsfr
