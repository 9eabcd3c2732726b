#include <secant/store/format.hpp>

#include <embedded/schema_sql.hpp>
#include <secant/store/records.hpp>

#include <fmt/format.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace secant::store {
namespace {

int stored_version(Connection& connection) {
  const int version = std::stoi(connection.scalar("PRAGMA user_version"));
  if (version > format_version || version < 0) {
    throw Refused(fmt::format("{}: this database has format {}, and this Secant reads up to {}; use a later release",
                              connection.path(), version, format_version));
  }
  return version;
}

}  // namespace

bool holds_database(const std::string& path) {
  std::error_code error;
  const auto status = std::filesystem::status(path, error);
  if (!std::filesystem::exists(status)) {
    return false;
  }
  if (!std::filesystem::is_regular_file(status)) {
    throw Refused(path + ": this is a folder or a device, not a database file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw Refused(fmt::format("{}: cannot be read: {}", path, std::strerror(errno)));
  }
  std::array<char, 72> header{};
  file.read(header.data(), header.size());
  if (file.gcount() == 0) {
    return false;
  }
  if (std::string_view(header.data(), 15) != "SQLite format 3") {
    throw Refused(path + ": this is not a Secant database, nor any SQLite file; it was left as it is");
  }
  std::uint32_t id = 0;
  for (std::size_t k = 68; k < 72; ++k) {
    id = id << 8 | static_cast<unsigned char>(header.at(k));
  }
  if (id != application_id) {
    throw Refused(path + ": this is another program's SQLite file, not a Secant database; it was left as it is");
  }
  return true;
}

void require_known_format(Connection& connection) {
  if (stored_version(connection) == 0) {
    throw Refused(connection.path() + ": this database is empty; `secant run` fills it");
  }
}

void bring_up_to_date(Connection& connection) {
  // Step k takes a database from format k to format k + 1.
  const std::array<std::string_view, format_version> steps = {embedded::schema_sql};
  const int version = stored_version(connection);
  if (version == 0) {
    connection.execute("PRAGMA page_size = 65536");
  }
  for (int step = version; step < format_version; ++step) {
    connection.execute(fmt::format("BEGIN IMMEDIATE; {}; PRAGMA application_id = {}; PRAGMA user_version = {}; COMMIT",
                                   steps.at(step), application_id, step + 1));
  }
}

}  // namespace secant::store
