secant_part(outcome SOURCES trace_text.cpp PRIVATE fmt::fmt)
