secant_test(reports
  SOURCES analysis_test.cpp rendering_test.cpp report_test.cpp statistics_test.cpp
  LIBRARIES Secant::reports)
