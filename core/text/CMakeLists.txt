secant_part(text SOURCES nearest_name.cpp text_file.cpp utf8.cpp PUBLIC fmt::fmt PRIVATE ZLIB::ZLIB)
