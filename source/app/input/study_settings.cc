#include "nsfr/app/input/study_settings.h"

namespace nsfr {

StudySettings read_study_settings(Parameters& parameters) {
  Section section = parameters.section("Study");
  StudySettings settings;
  settings.title = section.text(
      {"Title", "",
       "Printed above the tables. The runs come from Study's subsections Vary, Variant NAME and "
       "Table NAME, each with lines like 'set Mesh/Cells = 8'; in Vary, '8 | 16 | 32'."});
  settings.show = section.names(
      {"Show", "",
       "The quantities in the printed tables. By default the first variable's error and order, "
       "steps and seconds."});
  settings.show_origin = section.origin("Show");
  settings.reference =
      section.path({"Reference", "", "A CSV file of values to show beside the computed ones."});
  settings.reference_origin = section.origin("Reference");
  settings.reference_name =
      section.text({"Reference name", "reference", "The heading of those values in the tables."});
  settings.rate_tolerance = section.number(
      {"Rate tolerance", "1e-12",
       "For the verdicts conserved and monotone: the energy_rate, over the initial energy, that "
       "counts as zero."},
      Range::at_least(0));
  settings.drift_tolerance = section.number(
      {"Drift tolerance", "1e-8",
       "For the same verdicts: the change of energy, over the initial energy, that is put down to "
       "the time integrator."},
      Range::at_least(0));
  return settings;
}

} // namespace nsfr
