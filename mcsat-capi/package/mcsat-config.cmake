# Defines mcsat::mcsat, the shared library, and mcsat::static.

get_filename_component(_mcsat_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

if(NOT TARGET mcsat::mcsat)
  add_library(mcsat::mcsat SHARED IMPORTED)
  set_target_properties(mcsat::mcsat PROPERTIES
    IMPORTED_LOCATION "${_mcsat_prefix}/lib/@SONAME@"
    INTERFACE_INCLUDE_DIRECTORIES "${_mcsat_prefix}/include")
  if(APPLE)
    set_target_properties(mcsat::mcsat PROPERTIES IMPORTED_SONAME "@rpath/@SONAME@")
  else()
    set_target_properties(mcsat::mcsat PROPERTIES IMPORTED_SONAME "@SONAME@")
  endif()

  add_library(mcsat::static STATIC IMPORTED)
  set_target_properties(mcsat::static PROPERTIES
    IMPORTED_LOCATION "${_mcsat_prefix}/lib/libmcsat.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_mcsat_prefix}/include"
    INTERFACE_LINK_LIBRARIES "pthread;dl;m")
endif()

unset(_mcsat_prefix)
