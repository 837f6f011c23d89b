#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace fairknap::cli {

/// Progress on standard error: plain occasional lines when verbose, else one line that is redrawn
/// on a terminal, else nothing. Work that ends quickly shows none.
class StatusLine {
public:
    explicit StatusLine(bool verbose);
    StatusLine(const StatusLine&) = delete;
    StatusLine(StatusLine&&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    StatusLine& operator=(StatusLine&&) = delete;
    ~StatusLine() { erase(); }

    [[nodiscard]] bool shown() const { return style_ != Style::hidden; }
    [[nodiscard]] bool redrawn() const { return style_ == Style::redrawn; }
    [[nodiscard]] double seconds() const;

    /// Shows the text if an update is due.
    void update(const std::string& text);
    /// Makes room for other output.
    void erase();

private:
    enum class Style : std::uint8_t { hidden, plain, redrawn };

    Style style_ = Style::hidden;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    double next_update_ = 0.3;
    bool on_screen_ = false;
};

/// "0.4 ms", "12.3 s" or "1:02:03".
[[nodiscard]] std::string duration_text(double seconds);

}  // namespace fairknap::cli
