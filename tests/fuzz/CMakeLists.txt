# One program, with clang's libFuzzer. FUZZ_TARGET in its environment chooses what it fuzzes.
add_executable(fuzz fuzz.c readers.c planning.c)
target_link_libraries(fuzz PRIVATE cairn_server)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
