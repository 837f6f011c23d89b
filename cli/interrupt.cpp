#include "cli/interrupt.hpp"

#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <thread>

namespace fairknap::cli {
namespace {

/// A handler may not call `request_stop`, so it wakes a thread that does.
struct SignalState {
    std::atomic<bool> deferred{false};
    std::atomic<bool> received{false};
    sem_t arrivals{};
};

SignalState& signal_state() {
    static constinit SignalState state;
    return state;
}

[[noreturn]] void exit_as_interrupted() {
    _exit(static_cast<int>(ExitStatus::interrupted));
}

void on_signal(int /*signal*/) {
    SignalState& state = signal_state();
    if (!state.deferred) {
        exit_as_interrupted();
    }
    state.received = true;
    sem_post(&state.arrivals);
}

void await_signal() {
    while (sem_wait(&signal_state().arrivals) != 0) {
    }
}

void relay_signals(std::stop_source&& source) {
    await_signal();
    source.request_stop();
    // `timeout` and job schedulers signal twice at once: the process, then its group.
    const auto deliberate_from = std::chrono::steady_clock::now() + std::chrono::seconds(1);
    while (std::chrono::steady_clock::now() < deliberate_from) {
        await_signal();
    }
    exit_as_interrupted();
}

std::stop_token start_relay() {
    const std::stop_source source;
    sem_init(&signal_state().arrivals, 0, 0);
    std::thread(relay_signals, source).detach();
    signal_state().deferred = true;
    return source.get_token();
}

void set_handler(int signal, void (*handler)(int)) {
    struct sigaction action{};
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART;
    sigaction(signal, &action, nullptr);
}

}  // namespace

void handle_signals() {
    set_handler(SIGINT, on_signal);
    set_handler(SIGTERM, on_signal);
    set_handler(SIGXFSZ, SIG_IGN);
}

std::stop_token stop_on_signal() {
    static const std::stop_token token = start_relay();
    return token;
}

ExitStatus status_after_signals(ExitStatus otherwise) {
    return signal_state().received ? ExitStatus::interrupted : otherwise;
}

}  // namespace fairknap::cli
