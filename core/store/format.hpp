#pragma once

#include <secant/store/sqlite.hpp>

namespace secant::store {

inline constexpr std::int32_t application_id = 0x53454354;  // "SECT"
inline constexpr std::int32_t format_version = 1;

// Whether `path` holds a Secant database, as opposed to nothing yet. It reads the header alone, so someone else's file
// is never opened by SQLite, which might write to it. Throws Refused for any other file.
bool holds_database(const std::string& path);

// Throws Refused unless this release reads the format.
void require_known_format(Connection& connection);

// Creates the schema in an empty database, or migrates an older one.
void bring_up_to_date(Connection& connection);

}  // namespace secant::store
