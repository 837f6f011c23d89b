#pragma once

#include "kernels/min_plus.hpp"
#include "solvers/tables/losses.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace fairknap::solvers::tables {

enum class Index : std::uint8_t { by_cost, by_loss };

/// How a row says which prices are possible. By cost, cell `j` holds the least loss at a cost of at
/// most `j`; by loss, the least cost at a loss of at most `j`. Either way a row of zeros is the
/// start, and paying a price shifts the row by one part and adds the other.
class Layout {
public:
    /// Prices above `limit` are impossible. Rows are a multiple of `granule` bytes long.
    Layout(Price limit, Index index, std::size_t granule, InstructionSet set);

    [[nodiscard]] Price limit() const { return limit_; }
    [[nodiscard]] bool by_cost() const { return by_cost_; }
    [[nodiscard]] const kernels::MinPlusKernels& kernels() const { return *kernels_; }
    [[nodiscard]] std::size_t granule() const { return granule_; }
    [[nodiscard]] std::size_t granules() const { return granules_; }
    /// As doubles, because a row that is only planned may be too long to count.
    [[nodiscard]] double row_bytes() const {
        return static_cast<double>(granules_) * static_cast<double>(granule_);
    }
    [[nodiscard]] double padded_row_bytes() const {
        return row_bytes() + static_cast<double>(granule_ + kernels::line_bytes);
    }

    /// The cells of the granules from `first` up to `end`, or to the end of the row.
    [[nodiscard]] kernels::CellRange cells(std::size_t first = 0,
                                           std::size_t end = SIZE_MAX) const {
        return {static_cast<std::int64_t>(first * granule_cells_),
                static_cast<std::int64_t>(std::min(end, granules_) * granule_cells_), infinity_};
    }

    [[nodiscard]] kernels::RowStep step(Price price) const {
        return {by_cost_ ? price.cost : price.loss,
                std::min(by_cost_ ? price.loss : price.cost, infinity_)};
    }

    [[nodiscard]] Price price(kernels::RowStep step) const {
        return by_cost_ ? Price{step.shift, step.add} : Price{step.add, step.shift};
    }

    /// Whether the row has a price of at most `allowance`, which is within the limit.
    [[nodiscard]] bool allows(const std::byte* row, Price allowance) const {
        if (allowance.cost < 0 || allowance.loss < 0) {
            return false;
        }
        return by_cost_ ? cell(row, allowance.cost) <= allowance.loss
                        : cell(row, allowance.loss) <= allowance.cost;
    }

    /// The row's least loss within a budget, or one above the limit.
    [[nodiscard]] Loss least_loss(const std::byte* row, model::Cost budget) const;

private:
    template <class Cell>
    static std::int64_t read(const std::byte* row, std::int64_t index) {
        Cell value{};
        std::memcpy(&value, row + (index * sizeof(Cell)), sizeof(Cell));
        return value;
    }

    [[nodiscard]] std::int64_t cell(const std::byte* row, std::int64_t index) const {
        switch (kernels_->cell_bytes) {
            case 1:
                return read<std::uint8_t>(row, index);
            case 2:
                return read<std::uint16_t>(row, index);
            case 4:
                return read<std::int32_t>(row, index);
            default:
                return read<std::int64_t>(row, index);
        }
    }

    Price limit_;
    bool by_cost_;
    std::int64_t infinity_;
    const kernels::MinPlusKernels* kernels_;
    std::size_t granule_;
    std::size_t granule_cells_;
    std::size_t granules_;
};

}  // namespace fairknap::solvers::tables
