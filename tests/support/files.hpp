#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

// Skips the test, visibly, where the outside data is absent.
#define SECANT_NEEDS_REFERENCE()                       \
  if (!secant::test::has_reference()) {                \
    GTEST_SKIP() << "SECANT_REFERENCE_DIR is not set"; \
  }

namespace secant::test {

bool has_reference();

// The path of a file under SECANT_REFERENCE_DIR.
std::string reference_file(const std::string& name);

// The rows of a plain CSV file there, by column name.
std::vector<std::map<std::string, std::string>> reference_table(const std::string& name);

// The certified parameters in a NIST StRD file.
std::vector<double> nist_certified_values(const std::string& path);

// A folder that goes, with all in it, when this does.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string path(const std::string& name) const { return path_ + "/" + name; }

  // Returns the file's path.
  std::string write(const std::string& name, std::string_view bytes) const;

 private:
  std::string path_;
};

}  // namespace secant::test
