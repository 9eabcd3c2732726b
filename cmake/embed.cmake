# Writes the C++ source OUTPUT, which defines secant::embedded::SYMBOL as the bytes of INPUT.
file(READ ${INPUT} bytes HEX)
file(SIZE ${INPUT} size)
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
file(WRITE ${OUTPUT} "#include <embedded/${SYMBOL}.hpp>\n"
                     "const std::string_view secant::embedded::${SYMBOL}{\"${bytes}\", ${size}};\n")
