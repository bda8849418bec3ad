add_library(fuzz_targets OBJECT fuzz.c readers.c planning.c)
target_link_libraries(fuzz_targets PUBLIC cairn_server)

# One program, with clang's libFuzzer. FUZZ_TARGET in its environment chooses what it fuzzes.
if(CAIRN_SANITIZE MATCHES fuzzer)
  add_executable(fuzz)
  target_link_libraries(fuzz PRIVATE fuzz_targets)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
endif()
