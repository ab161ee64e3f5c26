#include "common/workers.h"

#include <algorithm>
#include <future>
#include <utility>
#include <vector>

namespace balletr {
namespace {

constexpr std::chrono::milliseconds kReportInterval{100};

// Unwinds a task after another thread has failed.
struct Stopped {};

}  // namespace

Workers::Workers(int threads, Monitor monitor)
    : threads_(std::max(threads, 1)), monitor_(std::move(monitor)) {}

void Workers::checkpoint() {
  if (stopped_) throw Stopped();
  if (!monitor_ || std::this_thread::get_id() != owner_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now - last_report_ < kReportInterval) return;
  last_report_ = now;
  monitor_(static_cast<double>(done_) / static_cast<double>(total_));
}

void Workers::run(std::size_t count, const Task& task) {
  std::atomic<std::size_t> next{0};
  done_ = 0;
  total_ = std::max<std::size_t>(count, 1);
  const auto guarded = [this](const auto& job) {
    try {
      job();
    } catch (const Stopped&) {
      return;  // The thread that failed first holds the cause.
    } catch (...) {
      stopped_ = true;
      throw;
    }
  };
  const auto take_tasks = [&](int worker) {
    for (std::size_t i = next++; i < count; i = next++) {
      checkpoint();
      task(i, worker);
      ++done_;
    }
  };

  // A future from std::async joins its thread when it is destroyed, on the way out of an error too.
  std::vector<std::future<void>> helpers;
  guarded([&] {
    for (int worker = 1; worker < threads_ && static_cast<std::size_t>(worker) < count; ++worker) {
      helpers.push_back(
          std::async(std::launch::async, [&, worker] { guarded([&] { take_tasks(worker); }); }));
    }
    if (side_job_) std::exchange(side_job_, {})();
    take_tasks(0);
    for (const auto& helper : helpers) {
      while (helper.wait_for(kReportInterval) != std::future_status::ready) checkpoint();
    }
  });
  for (auto& helper : helpers) helper.get();
}

}  // namespace balletr
