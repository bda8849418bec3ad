# Writes the file INPUT to OUTPUT as C source that defines the span NAME, declared in api/embedded.h.
file(READ "${INPUT}" hex HEX)
string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
file(WRITE "${OUTPUT}" "#include \"api/embedded.h\"
static const unsigned char bytes[] = {${bytes}};
const span ${NAME} = {(const char *)bytes, sizeof bytes};
")
