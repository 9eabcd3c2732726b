# secant_add_plugin(NAME SOURCE...)
#
# Builds the plugin file NAME.so against the C++ SDK. Link Secant::numerics to it to reuse line searches and drivers.
function(secant_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE Secant::sdk)
  set_target_properties(${name} PROPERTIES
    PREFIX ""
    C_VISIBILITY_PRESET hidden
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  target_link_options(${name} PRIVATE LINKER:--exclude-libs,ALL)
endfunction()
