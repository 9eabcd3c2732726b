#pragma once

#include <secant/store/writer.hpp>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace secant::harness {

// Writes to the database on a thread of its own, so that workers need not wait for the disk. It commits a few times a
// second. The queue is bounded: when the disk cannot keep up, push waits.
class WriterThread {
 public:
  using Task = std::function<void(store::Writer&)>;

  // Nothing else may use `writer` until finish returns.
  explicit WriterThread(store::Writer& writer);
  ~WriterThread();

  // `bytes` is about what the task holds. These three throw whatever stopped the thread.
  void push(Task task, std::size_t bytes);
  void throw_if_failed();
  void finish();

 private:
  void work();
  void join();

  store::Writer& writer_;
  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable has_room_;
  std::deque<std::pair<Task, std::size_t>> tasks_;
  std::size_t queued_bytes_ = 0;
  bool is_closing_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace secant::harness
