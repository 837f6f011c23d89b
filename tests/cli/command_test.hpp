#pragma once

#include "tests/support/process.hpp"

#include <gtest/gtest.h>

#include <string>

namespace fairknap::test {

/// Runs the command as a user would, from a shell in an empty folder.
class CommandTest : public testing::Test {
public:
    /// `before` is shell text that goes in front, such as "cat x |" or "ulimit -f 1;".
    static std::string shell_line(const std::string& arguments, const std::string& before = "") {
        return before + " exec '" FAIRKNAP_COMMAND "' " + arguments;
    }

    Finished fairknap(const std::string& arguments, const std::string& before = "") const {
        return Process(folder, shell_line(arguments, before)).wait();
    }

    ScratchFolder folder;
};

inline testing::AssertionResult mentions(const std::string& text, const std::string& part) {
    if (text.find(part) == std::string::npos) {
        return testing::AssertionFailure() << "'" << part << "' is not in:\n" << text;
    }
    return testing::AssertionSuccess();
}

}  // namespace fairknap::test
