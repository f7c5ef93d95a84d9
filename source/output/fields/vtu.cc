#include "nsfr/output/fields/vtu.h"

#include <deal.II/base/data_out_base.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/data_postprocessor.h>

#include <sstream>

#include "nsfr/base/text.h"
#include "nsfr/mesh/forest/triangulation_access.h"
#include "nsfr/output/files/csv.h"
#include "nsfr/output/files/shared_file.h"

namespace nsfr {
namespace {

int n_components(const Field& field, int dimension) {
  return field.is_vector ? dimension : 1;
}

/// deal.II writes single precision, so a copy in double would only cost memory.
using NodeVector = dealii::LinearAlgebra::distributed::Vector<float>;
using VectorRange = std::tuple<unsigned, unsigned, std::string,
                               dealii::DataComponentInterpretation::DataComponentInterpretation>;

/// Gives deal.II the scheme's own geometry cell by cell, so that no copy of it is stored.
template <int dim>
class SchemeMapping : public dealii::MappingQ<dim> {
public:
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;

  /// `own_index` takes an active cell's index to its place in Mesh::cells().
  SchemeMapping(const Discretization& discretization, const std::vector<int>& own_index)
      : dealii::MappingQ<dim>(discretization.problem().scheme.line.degree),
        discretization_(discretization),
        own_index_(own_index),
        nodes_(quadrature_rule(Quadrature::lobatto, this->get_degree() + 1).nodes) {}

  std::unique_ptr<dealii::Mapping<dim>> clone() const override {
    return std::make_unique<SchemeMapping>(*this);
  }

  boost::container::small_vector<dealii::Point<dim>, dealii::GeometryInfo<dim>::vertices_per_cell>
  get_vertices(const CellIterator& cell) const override {
    const auto points = support_points(cell);
    return {points.begin(), points.begin() + dealii::GeometryInfo<dim>::vertices_per_cell};
  }

protected:
#if DEAL_II_VERSION_GTE(9, 8, 0)
  void compute_mapping_support_points(
      const CellIterator& cell,
      boost::container::small_vector<dealii::Point<dim>, 200>& points) const override {
    const auto ours = support_points(cell);
    points.assign(ours.begin(), ours.end());
  }
#else
  std::vector<dealii::Point<dim>> compute_mapping_support_points(
      const CellIterator& cell) const override {
    return support_points(cell);
  }
#endif

private:
  std::vector<dealii::Point<dim>> support_points(const CellIterator& cell) const {
    const auto places = discretization_.cell_points(own_index_[cell->active_cell_index()], nodes_);
    std::vector<dealii::Point<dim>> points(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
      for (int d = 0; d < dim; ++d)
        points[this->renumber_lexicographic_to_hierarchic[i]][d] = places[i][d];
    return points;
  }

  const Discretization& discretization_;
  const std::vector<int>& own_index_;
  std::vector<double> nodes_;
};

dealii::DataOutBase::VtkFlags vtk_flags() {
  dealii::DataOutBase::VtkFlags flags;
  flags.print_date_and_time = false;
  // The levels are an enum of VtkFlags in deal.II 9.4, and one of their own from 9.5.
  flags.compression_level = decltype(flags.compression_level)::best_speed;
  flags.write_higher_order_cells = true;
  return flags;
}

std::string deal_ii_header() {
  std::ostringstream header;
  dealii::DataOutBase::write_vtu_header(header, vtk_flags());
  return header.str();
}

// VTK 9 exchanged two edges of its Lagrange hexahedron, and knows the old order by the file's
// version. But it converts a file of several pieces wrongly, so ours must have the new order.
constexpr const char* old_version = R"(version="0.1")";
constexpr const char* new_version = R"(version="2.2")";

std::vector<dealii::DataOutBase::Patch<3, 3>> in_new_order(
    std::vector<dealii::DataOutBase::Patch<3, 3>> patches) {
  if (deal_ii_header().find(old_version) == std::string::npos)
    return patches;
  for (auto& patch : patches) {
    const unsigned n = patch.n_subdivisions + 1;
    for (unsigned row = 0; row < patch.data.n_rows(); ++row) // the places are among the rows
      for (unsigned z = 1; z + 1 < n; ++z)
        std::swap(patch.data(row, (z + 1) * n * n - n), patch.data(row, (z + 1) * n * n - 1));
  }
  return patches;
}

/// deal.II 9.4 cannot write Lagrange curves, whose nodes are the two ends and then those between.
void write_curves(const std::vector<dealii::DataOutBase::Patch<1, 1>>& patches,
                  const std::vector<Field>& fields, std::ostream& out) {
  const unsigned degree = patches[0].n_subdivisions;
  const auto write_array = [&](const std::string& attributes, const auto& write_cell) {
    out << "<DataArray " << attributes << " format=\"ascii\">\n";
    for (unsigned cell = 0; cell < patches.size(); ++cell, out << '\n')
      write_cell(cell);
    out << "</DataArray>\n";
  };
  const auto write_row = [&](const Field& field, unsigned row) {
    const std::string shape = field.is_vector ? R"(" NumberOfComponents="3")" : "\"";
    write_array(R"(type="Float32" Name=")" + field.name + shape, [&](unsigned cell) {
      const auto& patch = patches[cell];
      const bool ends_only = row == fields.size() && !patch.points_are_available;
      for (unsigned i = 0; i <= degree; ++i)
        out << (ends_only ? patch.vertices[i][0] : patch.data(row, i))
            << (field.is_vector ? " 0 0 " : " ");
    });
  };
  out.precision(9);
  out << "<Piece NumberOfPoints=\"" << patches.size() * (degree + 1) << "\" NumberOfCells=\""
      << patches.size() << "\">\n<Points>\n";
  write_row({"points", true}, fields.size());
  out << "</Points>\n<Cells>\n";
  write_array(R"(type="Int32" Name="connectivity")", [&](unsigned cell) {
    const unsigned first = cell * (degree + 1);
    out << first << ' ' << first + degree;
    for (unsigned i = 1; i < degree; ++i)
      out << ' ' << first + i;
  });
  write_array(R"(type="Int32" Name="offsets")",
              [&](unsigned cell) { out << (cell + 1) * (degree + 1); });
  constexpr int vtk_lagrange_curve = 68;
  write_array(R"(type="UInt8" Name="types")", [&](unsigned) { out << vtk_lagrange_curve; });
  out << "</Cells>\n<PointData>\n";
  for (unsigned row = 0; row < fields.size(); ++row)
    write_row(fields[row], row);
  out << "</PointData>\n</Piece>\n";
}

/// DataOut keeps a whole copy of every vector that it is given, which for all fields would almost
/// double the run's memory. So it gets the first component only, and the rest cell by cell here.
template <int dim>
class FieldsByCell : public dealii::DataPostprocessor<dim> {
public:
  FieldsByCell(const CellFields& fields, const LineScheme& scheme,
               const std::vector<int>& own_index)
      : groups_(fields.groups), own_index_(own_index) {
    std::vector<double> nodes(scheme.n_nodes());
    for (int i = 0; i <= scheme.degree; ++i)
      nodes[i] = 2. * i / scheme.degree - 1;
    to_vtk_nodes_ = lagrange_values(scheme.state_rule().nodes, nodes);
    for (const CellFields::Group& group : groups_)
      for (const Field& field : group.fields)
        names_.insert(names_.end(), n_components(field, dim), field.name);
  }

  /// A group's components at VTK's equally spaced nodes.
  std::vector<double> values(std::size_t group, int cell) const {
    const std::vector<double> held = groups_[group].values_of(cell);
    const int n_components = static_cast<int>(held.size()) / power(to_vtk_nodes_.rows(), dim);
    return apply_tensor(to_vtk_nodes_, dim, n_components, held);
  }

  void evaluate_scalar_field(const dealii::DataPostprocessorInputs::Scalar<dim>& input,
                             std::vector<dealii::Vector<double>>& at_nodes) const override {
    const int cell = own_index_[input.template get_cell<dim>()->active_cell_index()];
    for (std::size_t group = 0, first = 0; group < groups_.size(); ++group) {
      const std::vector<double> components = values(group, cell);
      const std::size_t n = components.size() / at_nodes.size();
      for (std::size_t node = 0; node < at_nodes.size(); ++node)
        std::copy_n(&components[node * n], n, at_nodes[node].begin() + first);
      first += n;
    }
    for (std::size_t node = 0; node < at_nodes.size(); ++node)
      at_nodes[node][0] = input.solution_values[node];
  }

  /// One for each component.
  std::vector<std::string> get_names() const override { return names_; }
  dealii::UpdateFlags get_needed_update_flags() const override { return dealii::update_values; }

private:
  const std::vector<CellFields::Group>& groups_;
  const std::vector<int>& own_index_;
  Matrix to_vtk_nodes_;
  std::vector<std::string> names_;
};

template <int dim>
class VtuWriter {
public:
  VtuWriter(const Discretization& discretization, const CellFields& fields)
      : discretization_(discretization),
        mesh_(discretization.mesh()),
        degree_(discretization.problem().scheme.line.degree),
        dofs_(triangulation<dim>(mesh_)),
        own_index_(dofs_.get_triangulation().n_active_cells(), -1),
        by_cell_(fields, discretization.problem().scheme.line, own_index_) {
    // The unknowns sit at VTK's own nodes, so each value is rounded to single precision only once.
    const dealii::QIterated<1> nodes(dealii::QTrapezoid<1>(), degree_);
    dofs_.distribute_dofs(dealii::FE_DGQArbitraryNodes<dim>(nodes));
    for (int cell = 0; cell < n_cells(); ++cell)
      own_index_[dof_cell(cell)->active_cell_index()] = cell;
    data_out_.attach_dof_handler(dofs_);
    data_out_.add_data_vector(dofs_, first_component(), by_cell_);

    unsigned component = 0;
    for (const CellFields::Group& group : fields.groups)
      for (const Field& field : group.fields) {
        fields_.push_back(field);
        if (field.is_vector)
          vectors_.emplace_back(component, component + dim - 1, field.name,
                                dealii::DataComponentInterpretation::component_is_part_of_vector);
        component += n_components(field, dim);
      }
  }

  /// In several pieces, because deal.II holds many copies of a piece while it encodes it.
  void write(SharedFile& file) {
    constexpr int points_per_piece = 1 << 14;
    constexpr int most_pieces = 64; // each piece costs a walk over all cells
    const int per_piece =
        1 + std::max(points_per_piece / power(degree_ + 1, dim), n_cells() / most_pieces);
    for (int first = 0; mesh_.communicator().any(first < n_cells()); first += per_piece) {
      std::string text;
      mesh_.communicator().fail_together([&] {
        if (first < n_cells())
          text = piece(first, first + per_piece);
      });
      file.append(text);
    }
  }

private:
  int n_cells() const { return static_cast<int>(mesh_.cells().size()); }

  typename dealii::DoFHandler<dim>::active_cell_iterator dof_cell(int cell) const {
    const CellHandle& handle = cell_handles(mesh_)[cell];
    return {&dofs_.get_triangulation(), handle.level, handle.index, &dofs_};
  }

  NodeVector first_component() const {
    NodeVector vector(dofs_.locally_owned_dofs(), mesh_.communicator().handle());
    std::vector<dealii::types::global_dof_index> indices(power(degree_ + 1, dim));
    for (int cell = 0; cell < n_cells(); ++cell) {
      const std::vector<double> values = by_cell_.values(0, cell);
      dof_cell(cell)->get_dof_indices(indices);
      for (std::size_t node = 0; node < indices.size(); ++node)
        vector(indices[node]) = static_cast<float>(values[node * (values.size() / indices.size())]);
    }
    return vector;
  }

  std::string piece(int first, int end) {
    using CellIterator = typename dealii::DataOut<dim>::cell_iterator;
    data_out_.set_cell_selection(
        dealii::FilteredIterator<CellIterator>([=](const CellIterator& cell) {
          const int index = cell->is_active() ? own_index_[cell->active_cell_index()] : -1;
          return index >= first && index < end;
        }));
    data_out_.build_patches(SchemeMapping<dim>(discretization_, own_index_), degree_,
                            dealii::DataOut<dim>::curved_inner_cells);
    std::ostringstream out;
    const auto& patches = data_out_.get_patches();
    if constexpr (dim == 1)
      write_curves(patches, fields_, out);
    else if constexpr (dim == 2)
      dealii::DataOutBase::write_vtu_main(patches, by_cell_.get_names(), vectors_, vtk_flags(),
                                          out);
    else
      dealii::DataOutBase::write_vtu_main(in_new_order(patches), by_cell_.get_names(), vectors_,
                                          vtk_flags(), out);
    return out.str();
  }

  const Discretization& discretization_;
  const Mesh& mesh_;
  int degree_;
  dealii::DoFHandler<dim> dofs_;
  std::vector<int> own_index_;
  FieldsByCell<dim> by_cell_;
  dealii::DataOut<dim> data_out_;
  std::vector<Field> fields_;
  std::vector<VectorRange> vectors_;
};

template <int dim>
void write_pieces(const Discretization& discretization, const CellFields& fields,
                  SharedFile& file) {
  VtuWriter<dim>(discretization, fields).write(file);
}

} // namespace

void write_vtu(const std::filesystem::path& path, const Discretization& discretization, double time,
               const CellFields& fields) {
  const int dimension = discretization.mesh().dimension();
  std::ostringstream head;
  head << replace_all(deal_ii_header(), old_version, dimension == 3 ? new_version : old_version)
       << "<FieldData>\n"
       << R"(<DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">)"
       << format_number(time) << "</DataArray>\n</FieldData>\n";
  std::ostringstream tail;
  dealii::DataOutBase::write_vtu_footer(tail);

  const Communicator& communicator = discretization.mesh().communicator();
  SharedFile file(path, communicator);
  file.append(communicator.is_root() ? head.str() : "");
  const std::array writers{write_pieces<1>, write_pieces<2>, write_pieces<3>};
  writers[dimension - 1](discretization, fields, file);
  file.append(communicator.is_root() ? tail.str() : "");
  file.commit();
}

} // namespace nsfr
