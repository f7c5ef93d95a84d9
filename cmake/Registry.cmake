# Turns source/registry/equations.cmake into source files, and lists them in NSFR_REGISTRY_SOURCES.

set(templates ${PROJECT_SOURCE_DIR}/source/registry)
set(generated ${PROJECT_BINARY_DIR}/registry)
set(NSFR_REGISTRY_SOURCES ${generated}/registry.cc ${templates}/user_registry.cc)

macro(register_equation name class_template)
  string(REPLACE "-" "_" folder ${name})
  set(class ${class_template})
  configure_file(${templates}/equation.cc.in ${generated}/${folder}.cc @ONLY)
  list(APPEND NSFR_REGISTRY_SOURCES ${generated}/${folder}.cc)
  foreach(part derivatives single_precision)
    configure_file(${templates}/${part}.cc.in ${generated}/${folder}_${part}.cc @ONLY)
    list(APPEND NSFR_REGISTRY_SOURCES ${generated}/${folder}_${part}.cc)
  endforeach()
  string(APPEND registry_declarations
         "std::unique_ptr<Model> read_${folder}_model(Parameters&, int, Form);\n")
  string(APPEND registry_entries "{\"${name}\", read_${folder}_model}, ")
endmacro()

include(${templates}/equations.cmake)
configure_file(${templates}/registry.cc.in ${generated}/registry.cc @ONLY)
