#include <secant/harness/batch/cell_queue.hpp>

#include <algorithm>

namespace secant::harness {

CellQueue::CellQueue(const Grid& grid, std::vector<bool> wanted)
    : starts_(grid.starts()), wanted_(std::move(wanted)), size_(std::count(wanted_.begin(), wanted_.end(), true)) {}

std::vector<std::int64_t> CellQueue::take(std::int64_t most) {
  std::vector<std::int64_t> taken;
  while (size_ > 0 && std::ssize(taken) < most) {
    while (put_back_.empty() && !wanted_[static_cast<std::size_t>(cursor_)]) {
      ++cursor_;
    }
    const std::int64_t next = put_back_.empty() ? cursor_ : *put_back_.begin();
    if (!taken.empty() && next / starts_ != taken.front() / starts_) {
      break;
    }
    cursor_ += put_back_.erase(next) == 0 ? 1 : 0;
    taken.push_back(next);
    --size_;
  }
  return taken;
}

void CellQueue::put_back(std::int64_t ordinal) {
  put_back_.insert(ordinal);
  ++size_;
}

}  // namespace secant::harness
