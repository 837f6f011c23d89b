#pragma once

#include <fairknap/batch.hpp>

#include "tests/support/batch_files.hpp"

#include <gtest/gtest.h>

namespace fairknap::test {

/// Runs batches on the folder in/ under two rules.
class BatchTest : public testing::Test {
public:
    BatchCounts run(const std::string& output, ExistingOutput existing = ExistingOutput::refuse) {
        options.existing = existing;
        return run_batch(list_batch({folder.path("in")}).files, folder.path(output), options);
    }

    BatchCounts resume(const std::string& output) { return run(output, ExistingOutput::resume); }

    [[nodiscard]] std::vector<std::string> results(const std::string& output) const {
        return comparable_results(folder.content(output));
    }

    /// What an undisturbed run gives now.
    std::vector<std::string> fresh_results() {
        run("fresh.jsonl", ExistingOutput::overwrite);
        return results("fresh.jsonl");
    }

    ScratchFolder folder;
    BatchOptions options{.rules = {Rule::fair, Rule::ib}};
};

}  // namespace fairknap::test
