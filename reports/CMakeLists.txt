# analysis/ computes, content/ words the results as a document of model/, and html/ and terminal/ render that model.
secant_part(reports
  SOURCES
    analysis/convergence.cpp
    analysis/profile.cpp
    analysis/quantiles.cpp
    analysis/summary.cpp
    analysis/variants.cpp
    content/convergence_figures.cpp
    content/memory_figures.cpp
    content/outline.cpp
    content/profile_figures.cpp
    content/study.cpp
    content/summary_tables.cpp
    html/figure_data.cpp
    html/page.cpp
    model/style.cpp
    model/table.cpp
    report.cpp
    terminal/text_table.cpp
  PUBLIC Secant::store
  PRIVATE Secant::text Boost::headers fmt::fmt nlohmann_json::nlohmann_json ZLIB::ZLIB)
# A report's time goes into parsing traces, outside this part, so -O3 would only slow the build.
target_compile_options(secant_reports PRIVATE $<$<CONFIG:Release>:-O1>)

find_file(SECANT_CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js /usr/share/nodejs/chart.js/dist
          DOC "The bundle of Chart.js 3, from Debian's libjs-chart.js" REQUIRED)
secant_embed(secant_reports chart_js ${SECANT_CHART_JS})
secant_embed(secant_reports page_html html/page.html)
secant_embed(secant_reports page_css html/page.css)
secant_embed(secant_reports plot_js html/plot.js)
secant_embed(secant_reports page_js html/page.js)
