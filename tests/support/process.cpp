#include "tests/support/process.hpp"

#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>
#include <utility>

namespace fairknap::test {

Process::Process(const ScratchFolder& folder, const std::string& line) {
    std::array<std::string, 6> words{
        "sh", "-c",          R"(cd "$1" && exec </dev/null >"$2/out" 2>"$2/err" || exit; )" + line,
        "sh", folder.path(), streams_.path()};
    std::array<char*, words.size() + 1> pointers{};
    for (std::size_t index = 0; index < words.size(); ++index) {
        pointers[index] = words[index].data();
    }
    if (const int error = posix_spawnp(&id_, "sh", nullptr, nullptr, pointers.data(), environ)) {
        throw std::system_error(error, std::generic_category(), "sh");
    }
}

Process::~Process() {
    if (id_ != 0) {
        send(SIGKILL);
        waitpid(id_, nullptr, 0);
    }
}

bool Process::runs_until(const std::function<bool()>& condition) const {
    while (!condition()) {
        siginfo_t ended{};
        if (waitid(P_PID, static_cast<id_t>(id_), &ended, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            ended.si_pid != 0) {
            return condition();
        }
        usleep(200);
    }
    return true;
}

void Process::send(int signal) const {
    if (id_ != 0) {
        kill(id_, signal);
    }
}

Finished Process::wait() {
    int status = 0;
    rusage usage{};
    wait4(std::exchange(id_, 0), &status, 0, &usage);
    return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
            .out = streams_.content("out"),
            .err = streams_.content("err"),
            .peak_kilobytes = usage.ru_maxrss};
}

}  // namespace fairknap::test
