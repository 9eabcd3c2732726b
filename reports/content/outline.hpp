#pragma once

// What goes into a report, and in which order.

#include <secant/reports/content/study.hpp>
#include <secant/reports/model/document.hpp>

namespace secant::reports {

// Makes one pass over the database, holding the runs of one problem and one trace at a time.
Document full_report(Study& study);

// A row for each solver on each problem if that fits a screen, and otherwise the head of the ranking.
Table brief_report(Study& study);

}  // namespace secant::reports
