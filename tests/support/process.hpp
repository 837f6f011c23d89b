#pragma once

#include "tests/support/scratch_folder.hpp"

#include <sys/types.h>

#include <functional>
#include <string>

namespace fairknap::test {

struct Finished {
    /// The exit status, or minus the number of the signal that killed the process.
    int status = 0;
    std::string out;
    std::string err;
    long peak_kilobytes = 0;
};

/// A line of `sh`, running in a folder. After "exec", signals go to the program itself.
class Process {
public:
    Process(const ScratchFolder& folder, const std::string& line);
    Process(const Process&) = delete;
    Process(Process&&) = delete;
    Process& operator=(const Process&) = delete;
    Process& operator=(Process&&) = delete;
    /// Kills the process if it still runs.
    ~Process();

    [[nodiscard]] std::string err_so_far() const { return streams_.content("err"); }
    /// Returns true once `condition` holds, or false if the process ends first.
    bool runs_until(const std::function<bool()>& condition) const;
    void send(int signal) const;
    Finished wait();

private:
    ScratchFolder streams_;
    pid_t id_ = 0;
};

}  // namespace fairknap::test
