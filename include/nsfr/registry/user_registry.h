// What the library does for a user's own equation that needs none of its types.
#pragma once

#include "nsfr/registry/registry.h"

namespace nsfr {

/// Makes it the default equation. Call it before any case is read.
bool register_user_equation(const RegisteredEquation& equation) noexcept;

/// Throws unless the library was compiled for Simds of the same width.
void require_simd_width(int width);

/// Rejects a model of another dimension, and warns of each identity that it fails.
void review_user_model(const Model& model, int dimension, Parameters& parameters);

} // namespace nsfr
