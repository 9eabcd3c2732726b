secant_part(wire SOURCES channel.cpp hash.cpp messages.cpp PUBLIC Secant::host PRIVATE PkgConfig::xxhash)
