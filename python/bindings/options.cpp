#include "python/bindings/bindings.hpp"
#include "python/bindings/numbers.hpp"

#include <cstdint>
#include <vector>

namespace fairknap::python {
namespace {

template <class Value>
void take(const nb::dict& given, const char* key, Value& target) {
    target = entry<Value>(given, key).value_or(target);
}

void take_amounts(const nb::dict& given, Options& options) {
    NumberReader numbers;
    try {
        if (const auto budget = entry<Number>(given, "budget")) {
            options.budget = numbers.read(*budget, io::Quantity::budget);
        }
        if (const auto scores = entry<std::vector<Number>>(given, "scores")) {
            options.scores = numbers.read(*scores, io::Quantity::utility);
        }
    } catch (const InputError& error) {
        throw OptionError(error.cause());
    }
}

}  // namespace

Options options_from(const nb::dict& given) {
    Options options;
    if (const auto name = entry<std::string>(given, "utility")) {
        options.utility = parse_utility_model(*name);
    }
    if (const auto name = entry<std::string>(given, "ties")) {
        options.ties = parse_ties(*name);
    }
    take_amounts(given, options);
    options.seats = entry<std::size_t>(given, "seats");
    options.time_limit = entry<double>(given, "time_limit");
    options.at_least = entry<std::string>(given, "at_least");
    take(given, "algorithm", options.algorithm);
    take(given, "threads", options.threads);
    take(given, "memory_limit", options.memory_limit);
    take(given, "gap", options.gap);
    take(given, "include", options.include);
    take(given, "exclude", options.exclude);
    take(given, "apply_threshold", options.apply_threshold);
    take(given, "max_ties", options.max_ties);
    take(given, "exact", options.exact);
    take(given, "start", options.start);
    validate(options);
    return options;
}

ReadOptions read_options_from(const nb::dict& given) {
    ReadOptions options;
    if (const auto name = entry<std::string>(given, "format")) {
        options.format = parse_format(*name);
    }
    if (const auto mark = entry<std::string>(given, "decimal_mark")) {
        options.decimal_mark = mark->size() == 1 ? mark->front() : '?';
    }
    if (const auto path = entry<nb::bytes>(given, "items")) {
        options.items_file = view_of(*path);
    }
    take(given, "encoding", options.encoding);
    options.decimals = entry<int>(given, "decimals");
    return options;
}

}  // namespace fairknap::python
