// The parts of the Plot3D reader. A file holds the number of blocks, unless it has only one; the
// size of each; and then for each block all x, all y and in 3D all z, and perhaps all iblank flags.
// Nothing in it says which of these layouts it has, so we take the one that its length fits.
#pragma once

#include "mesh/readers/blocks.h"
#include "mesh/readers/formats.h"

namespace nsfr {

struct Plot3dGrid {
  std::vector<Block> blocks;
  int n_coordinates = 3;
  bool has_iblank = false;
  std::vector<double> values; ///< all that follows the sizes

  /// From sizes of `n_coordinates` numbers each. False if they cannot be those of any blocks.
  bool set_blocks(const std::vector<double>& sizes);
  /// How many values the blocks need.
  double n_values() const;
};

Plot3dGrid parse_plot3d_text(std::string_view text, const std::string& path);
/// With or without Fortran's record marks, in either byte order and precision.
Plot3dGrid parse_plot3d_binary(std::string_view bytes, const std::string& path);

void apply_neutral_map(const NeutralMap& map, const std::vector<Block>& blocks, FaceGroups& groups);

} // namespace nsfr
