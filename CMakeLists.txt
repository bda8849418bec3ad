cmake_minimum_required(VERSION 3.18)
project(cairn VERSION 0.1.0 DESCRIPTION "Path-planning daemon for robot fleets" LANGUAGES C)

option(CAIRN_TESTS "Build the tests and the benchmark" OFF)
option(CAIRN_STRICT "Make warnings errors" OFF)
set(CAIRN_SANITIZE "" CACHE STRING "Sanitizers: address,undefined or thread; with clang, fuzzer-no-link too")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2 -D_FORTIFY_SOURCE=2")

include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE CAIRN_VERSION="${PROJECT_VERSION}")
# Fused multiply-adds would make roadmaps and paths differ from one machine to the next.
add_compile_options(-ffp-contract=off -fno-math-errno -fstack-protector-strong -ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)
# Wide vectors pass only between functions that are always inlined, so their calling convention is no matter.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Wno-psabi)
set(strict_warnings -Wpedantic -Wconversion -Wformat=2 -Wmissing-prototypes -Wstrict-prototypes -Wundef -Wvla
                    $<$<C_COMPILER_ID:GNU>:-Wshadow=local>)
if(CAIRN_STRICT)
  add_compile_options(-Werror)
endif()

if(CAIRN_SANITIZE)
  add_compile_options(-fsanitize=${CAIRN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_link_options(-fsanitize=${CAIRN_SANITIZE})
elseif(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION)
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
foreach(library ccd gmp gnutls jansson libcurl libmicrohttpd libpng libuv libxxhash sqlite3 yaml-0.1)
  pkg_check_modules(${library} REQUIRED QUIET IMPORTED_TARGET ${library})
endforeach()

add_executable(cairn server/cli/main.c)
target_compile_options(cairn PRIVATE ${strict_warnings})
target_link_libraries(cairn PRIVATE cairn_server)
add_custom_command(
  TARGET cairn POST_BUILD
  COMMAND ${CMAKE_COMMAND} -DCAIRN=$<TARGET_FILE:cairn> -DVERSION=${PROJECT_VERSION}
          -DTEMPLATE=${PROJECT_SOURCE_DIR}/deploy/cairn.1.in -P ${PROJECT_SOURCE_DIR}/cmake/manual.cmake)

# Each folder is a library, which may use only those that come before it.
function(add_room folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(cairn_${folder} STATIC ${sources})
  target_compile_options(cairn_${folder} PRIVATE ${strict_warnings})
  target_link_libraries(cairn_${folder} PUBLIC ${ARGN})
  # Given a library, the linker would silently take the first of two functions with one name.
  target_sources(cairn PRIVATE $<TARGET_OBJECTS:cairn_${folder}>)
endfunction()

add_room(base Threads::Threads PkgConfig::libxxhash m)
add_room(geometry cairn_base PkgConfig::ccd PkgConfig::gmp)
add_room(planners cairn_geometry)
add_room(storage cairn_base PkgConfig::sqlite3)
add_room(api cairn_planners cairn_storage PkgConfig::jansson PkgConfig::libpng PkgConfig::yaml-0.1)
add_room(server cairn_api PkgConfig::gnutls PkgConfig::libcurl PkgConfig::libmicrohttpd PkgConfig::libuv)

file(GLOB embedded CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/api api/*.json api/dashboard/*.*)
list(TRANSFORM embedded PREPEND api/ OUTPUT_VARIABLE embedded_sources)
add_custom_command(
  OUTPUT embedded.c
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/api "-DFILES=${embedded}" -DOUTPUT=embedded.c
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded_sources} cmake/embed.cmake
  VERBATIM)
target_sources(cairn_api PRIVATE embedded.c)

if(CAIRN_TESTS)
  add_subdirectory(tests)
endif()
if(CAIRN_TESTS OR CAIRN_SANITIZE MATCHES fuzzer)
  add_subdirectory(tests/fuzz)
endif()

include(GNUInstallDirs)
install(TARGETS cairn)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs deploy/prometheus TYPE DOC)
install(FILES ${PROJECT_BINARY_DIR}/cairn.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES deploy/debian/cairn.service DESTINATION lib/systemd/system)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Cairn authors")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/deploy/debian/postinst
                                       ${PROJECT_SOURCE_DIR}/deploy/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_DEPENDS passwd)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
