// The coefficients of the Runge-Kutta methods in Williamson's form.
#include "nsfr/operators/integrators.h"

namespace nsfr {
namespace {

/// Carpenter and Kennedy.
const LowStorageScheme& lsrk45_scheme() {
  static const LowStorageScheme scheme{
      {0., -567301805773. / 1357537059087., -2404267990393. / 2016746695238.,
       -3550918686646. / 2091501179385., -1275806237668. / 842570457699.},
      {1432997174477. / 9575080441755., 5161836677717. / 13612068292357.,
       1720146321549. / 2090206949498., 3134564353537. / 4481467310338.,
       2277821191437. / 14882151754819.},
      {0., 1432997174477. / 9575080441755., 2526269341429. / 6820363962896.,
       2006345519317. / 3224310063776., 2802321613138. / 2924317926251.}};
  return scheme;
}

/// Found by a numerical search (SQP) for the largest step at order 4. The stability region holds
/// a piece of the imaginary axis, and the convex hull of the spectra with dissipation at faces:
/// those of a scalar, and those of sound in 2D and 3D, which bulge beyond them. Being convex, the
/// hull also holds the sums of directions, and of advection and diffusion. Further,
/// - the stage times lie within the step, as formulas may be undefined outside it;
/// - the Butcher weights are positive, so that a relaxed step loses entropy if every stage does;
/// - what freedom is left keeps small the error of order 5, the error from boundary data that vary
///   in time, and the growth of a mode within a step.
const LowStorageScheme& lsrk412_scheme() {
  static const LowStorageScheme scheme{
      {0., -0.7715467110941653, -1.8748544621698773, 0.34508610832006664, -0.5517724502450727,
       -3.8343661942583185, 0.3443363621345907, -0.36381370492824266, 0.3010602426424003,
       -1.3629235527219778, 0.2788771235876451, -0.5856980530732148},
      {0.012326825932306128, 0.4522101326076035, 0.22521162122731067, 0.07258674149371695,
       0.5276417821684168, 0.11522153594191298, 0.1043665123707102, 0.26355707725407485,
       0.10896056198473417, 0.06668946894749148, 0.10348940023893026, 0.15371379114542125},
      {0., 0.012326825932306128, 0.1156357180030568, 0.24438544800832612, 0.33129210013606597,
       0.5103599463375312, 0.47564556575985817, 0.5691847869156978, 0.7468036516326404,
       0.8778715871345854, 0.8352268942373999, 0.9202611906636925}};
  return scheme;
}

} // namespace

const LowStorageScheme* low_storage_scheme(ExplicitIntegrator integrator) {
  switch (integrator) {
    case ExplicitIntegrator::lsrk45:
      return &lsrk45_scheme();
    case ExplicitIntegrator::lsrk412:
      return &lsrk412_scheme();
    case ExplicitIntegrator::rk4:
    case ExplicitIntegrator::ssprk33:
    case ExplicitIntegrator::ssprk104:
    case ExplicitIntegrator::adaptive:
      break;
  }
  return nullptr;
}

} // namespace nsfr
