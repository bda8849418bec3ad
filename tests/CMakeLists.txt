pkg_check_modules(criterion REQUIRED QUIET IMPORTED_TARGET criterion)
pkg_check_modules(geos REQUIRED QUIET IMPORTED_TARGET geos)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.c)
add_executable(unit_tests ${unit_sources})
target_link_libraries(unit_tests PRIVATE cairn_server PkgConfig::criterion PkgConfig::geos )

# Each bench_NAME.c is a program of its own; the other files there are what they share.
file(GLOB bench_programs CONFIGURE_DEPENDS bench/bench_*.c)
file(GLOB bench_support CONFIGURE_DEPENDS bench/*.c)
list(REMOVE_ITEM bench_support ${bench_programs})
add_library(bench_support STATIC ${bench_support})
target_link_libraries(bench_support PUBLIC cairn_server)
foreach(source ${bench_programs})
  get_filename_component(program ${source} NAME_WE)
  add_executable(${program} ${source})
  target_link_libraries(${program} PRIVATE bench_support)
endforeach()
