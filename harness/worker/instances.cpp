#include <secant/worker/instances.hpp>

#include <secant/host/errors.hpp>
#include <secant/wire/hash.hpp>

namespace secant::worker {
namespace {

void require_unchanged(const wire::HashedFile& file) {
  try {
    if (wire::hash_of_file(file.path) == file.hash) {
      return;
    }
  } catch (const host::BadInput& error) {
    throw FileChanged(error.what());
  }
  throw FileChanged(file.path + " changed while the batch was running");
}

template <class Entry>
const Entry& found(const Entry* entry, const wire::Choice& choice) {
  if (entry == nullptr) {
    throw host::PluginFault(choice.source.file.path + " no longer declares \"" + choice.name + "\"");
  }
  for (const wire::HashedFile& file : choice.data) {
    require_unchanged(file);
  }
  return *entry;
}

}  // namespace

const host::PluginFile& Instances::plugin(const wire::PluginSource& source) {
  const host::PluginFile* loader = source.loader.path.empty() ? nullptr : &plugin({source.loader, {}});
  const std::string& path = source.file.path;
  const std::scoped_lock lock(mutex_);
  auto entry = plugins_.find(path);
  if (entry == plugins_.end()) {
    require_unchanged(source.file);
    entry = plugins_.emplace(path, loader != nullptr ? loader->load_script(path) : host::PluginFile::load(path)).first;
  }
  return entry->second;
}

std::unique_ptr<host::Solver> Instances::solver(const wire::Choice& choice) {
  return std::make_unique<host::Solver>(found(plugin(choice.source).find_solver(choice.name), choice), choice.settings);
}

std::shared_ptr<const host::Problem> Instances::problem(const wire::Choice& choice) {
  std::shared_ptr<SharedProblem> shared;
  {
    const std::scoped_lock lock(mutex_);
    std::erase_if(problems_, [](const auto& entry) { return entry.second.expired(); });
    shared = problems_[choice.fingerprint].lock();
    if (!shared) {
      shared = std::make_shared<SharedProblem>();
      problems_[choice.fingerprint] = shared;
    }
  }
  const std::scoped_lock lock(shared->mutex);
  if (!shared->problem) {
    shared->problem.emplace(found(plugin(choice.source).find_problem(choice.name), choice), choice.settings);
  }
  return {shared, &*shared->problem};
}

}  // namespace secant::worker
