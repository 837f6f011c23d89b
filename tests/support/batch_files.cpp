#include "tests/support/batch_files.hpp"

#include <fairknap/generate.hpp>
#include <fairknap/io.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <sstream>

namespace fairknap::test {

std::string city_file(std::uint64_t seed, std::int64_t voters, std::int64_t items) {
    std::ostringstream text;
    write(generate(ElectionFamily::city, {.seed = seed, .voters = voters, .items = items}), text,
          Format::pabulib);
    return text.str();
}

void write_cities(const ScratchFolder& folder, std::size_t count) {
    for (std::size_t number = 100; number < 100 + count; ++number) {
        folder.write("in/" + std::to_string(number) + ".pb", city_file(number));
    }
}

void write_bad_files(const ScratchFolder& folder) {
    folder.write("in/101-broken.pb", "META\nkey;value\nbudget;lots\nPROJECTS\n");
    folder.write("in/102-empty.csv", "");
    folder.write("in/103-binary.pb.gz", "\x1f\x8b\x08 is no gzip stream");
    // File modes do not keep root from reading.
    std::filesystem::create_symlink("nowhere", folder.path("in/104-unreadable.pb"));
}

std::vector<std::string> comparable_results(const std::string& text) {
    std::vector<std::string> lines = split_lines(text);
    for (std::string& line : lines) {
        nlohmann::json result = nlohmann::json::parse(line);
        result.erase("seconds");
        result.erase("nodes");
        line = result.dump();
    }
    std::ranges::sort(lines);
    return lines;
}

}  // namespace fairknap::test
