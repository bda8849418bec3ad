# Fills the man page's list of commands from `cairn --help`, so that the two cannot differ.
execute_process(COMMAND ${CAIRN} --help OUTPUT_VARIABLE help)
string(REGEX MATCH "\ncairn serve:.*" COMMANDS "${help}")
string(REGEX REPLACE "\n+(cairn [a-z]+): ([^\n]*)" "\n.SS \\1\n\\2" COMMANDS "${COMMANDS}")
string(REGEX REPLACE "\n  (--[^ ]+( [^ ]+)?)  +" "\n.TP\n.B \\1\n" COMMANDS "${COMMANDS}")
string(REPLACE "\n  " "\n.PP\n" COMMANDS "${COMMANDS}")
string(REPLACE "-" "\\-" COMMANDS "${COMMANDS}")
string(STRIP "${COMMANDS}" COMMANDS)
configure_file(${TEMPLATE} cairn.1 @ONLY)
