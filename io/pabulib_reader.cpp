// Pabulib: the sections META, PROJECTS and VOTES, each a table under its own header row.

#include <fairknap/limits.hpp>

#include "io/item_table.hpp"
#include "io/readers.hpp"
#include "io/records.hpp"
#include "io/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace fairknap::io {
namespace pabulib {
namespace {

/// What may surround a section's name, or fill a blank row.
constexpr std::string_view padding = ";,\t\" \r";

/// "meta", "projects" or "votes" if the line opens that section, else nothing.
std::string section_of(std::string_view line) {
    const std::string_view word = trim(strip(line, padding));
    const std::string name = word.size() <= 8 ? lower_case(word) : "";
    return is_one_of(name, {"meta", "projects", "votes"}) ? name : "";
}

std::string_view first_filled_line(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (!trim(strip(line, padding)).empty()) {
            return line;
        }
    }
    return text;
}

/// Calls `visit` with each entry of a list with commas, and with its key if it is a short id.
template <typename Visit>
void for_each_entry(std::string_view list, Visit visit) {
    const char* const end = list.data() + list.size();
    for (const char* at = list.data(); at != end; at += at != end ? 1 : 0) {
        const char* const start = at;
        std::uint64_t key = IdTable::empty_key;
        for (; at != end && *at != ','; ++at) {
            key = IdTable::extend(key, *at);
        }
        visit(std::string_view(start, static_cast<std::size_t>(at - start)), key);
    }
}

class Reader {
public:
    Reader(Source& source, Numbers& numbers)
        : source_(&source), numbers_(&numbers), rows_(source, ';'), meta_(source), items_(source) {}

    ElectionBuilder read() && {
        find_meta();
        read_meta();
        read_projects();
        read_votes_header();
        meta_.apply(builder_, *numbers_);
        finder_ = items_.move_into(builder_);
        const std::size_t voters = read_votes();
        meta_.check_count("num_projects", builder_.item_count(), "projects");
        meta_.check_count("num_votes", voters, "votes");
        return std::move(builder_);
    }

private:
    /// Skips any title above the first section.
    void find_meta() {
        std::string_view text = source_->text();
        source_->move_to(text.data());
        while (!text.empty()) {
            const std::string_view line = take_line(text);
            if (section_of(line) == "meta") {
                rows_.seek(text.data());
                choose_separator();
                if (rows_.separator() != ',' && trim(line).ends_with(',')) {
                    rows_.drop_trailing_commas();
                }
                return;
            }
        }
        throw InputError("the META section is missing; a Pabulib file starts with it");
    }

    /// Takes the separator from the section's header, which holds no lists and no free text.
    void choose_separator() {
        const std::string_view header = strip(first_filled_line(rows_.rest()), padding);
        for (const char separator : {';', '\t', ',', '|'}) {
            if (header.find(separator) != std::string_view::npos) {
                rows_.set_separator(separator);
                return;
            }
        }
    }

    /// Moves to the section's next row. False once the section called `following` has opened.
    bool next_row_before(std::string_view following) {
        const bool more = rows_.next();
        const std::string section = more && rows_.size() == 1 ? section_of(rows_[0]) : "";
        if (more && section.empty()) {
            return true;
        }
        if (section == lower_case(following)) {
            choose_separator();
            return false;
        }
        throw InputError(fmt::format("the {} section is missing{}", following,
                                     more ? "; the order is META, PROJECTS, VOTES"
                                          : "; the file ends here and may have been cut short"));
    }

    void read_meta() {
        std::size_t key_column = 0;
        while (next_row_before("PROJECTS")) {
            const std::string first = keyword(rows_[0]);
            const std::string second = keyword(rows_[1]);
            if ((first == "key" && second == "value") || (first == "value" && second == "key")) {
                key_column = first == "key" ? 0 : 1;
            } else if (key_column == 1) {
                meta_.add(keyword(rows_.text(1)), rows_.text(0));
            } else {
                read_meta_entry();
            }
        }
    }

    void read_meta_entry() {
        const std::size_t colon = rows_[0].find(':');
        if (rows_.written_size() == 1 && colon != std::string_view::npos) {
            meta_.add(keyword(rows_[0].substr(0, colon)),
                      std::string(trim(rows_[0].substr(colon + 1))));
            return;
        }
        // Free text often holds the separator without being quoted.
        std::string value = rows_.text(1);
        for (std::size_t column = 2; column < rows_.size(); ++column) {
            value += rows_.separator();
            value += rows_[column];
        }
        meta_.add(keyword(rows_.text(0)), std::move(value));
    }

    static std::size_t required(std::size_t column, std::string_view name,
                                std::string_view section) {
        if (column == no_column) {
            throw InputError(fmt::format("the header of {} has no {} column", section, name));
        }
        return column;
    }

    void read_projects() {
        if (!next_row_before("VOTES")) {
            return;
        }
        numbers_->note_separator(rows_.separator());
        const Header header(rows_);
        const ItemColumns columns = find_item_columns(header);
        required(header.find({"project_id", "id"}), "project_id", "PROJECTS");
        required(columns.cost, "cost", "PROJECTS");
        while (next_row_before("VOTES")) {
            header.check_width(rows_);
            items_.add(read_item(rows_, columns, *numbers_));
        }
    }

    void read_votes_header() {
        if (rows_.next()) {
            header_ = Header(rows_);
            vote_column_ = required(header_.find({"vote", "votes"}), "vote", "VOTES");
        }
        const char* const header_place = source_->place();
        const BallotKind usual = kind_of_vote_type(header_.find({"points"}) != no_column);
        kind_ = meta_.ballot_kind(usual);
        builder_ = meta_.make_builder(usual);
        const bool weighted = meta_.find("voter_weights").has_value();
        const bool extended = meta_.find("ballot_kind").has_value();
        if (const auto score = meta_.find("default_score"); score && kind_ == BallotKind::points) {
            default_score_ = numbers_->read(*score, Quantity::utility);
            check_default_scores_fit();
        }
        source_->move_to(header_place);
        if (has_points(kind_) && header_.size() > 0) {
            points_column_ = required(header_.find({"points"}), "points", "VOTES");
        }
        ranks_column_ = extended ? header_.find({"ranks"}) : no_column;
        if (weighted) {
            weight_column_ = required(header_.find({"weight"}), "weight", "VOTES");
        } else if (header_.find({"weight"}) != no_column) {
            source_->warn("the weight column is ignored; add voter_weights;1 to META to use it");
        }
    }

    [[nodiscard]] BallotKind kind_of_vote_type(bool with_points) const {
        const auto stated = meta_.find("vote_type");
        const std::string type = keyword(stated.value_or(""));
        if (is_one_of(type, {"approval", "choose_1", "choose1"})) {
            return BallotKind::approval;
        }
        if (is_one_of(type, {"cumulative", "scoring"})) {
            return BallotKind::points;
        }
        if (type == "ordinal") {
            return with_points ? BallotKind::scored_ranking : BallotKind::ranking;
        }
        throw InputError(
            fmt::format("{}; the types are approval, choose-1, cumulative, scoring and ordinal",
                        stated ? "unknown vote_type " + cite(*stated)
                               : "META has no vote_type for these votes"));
    }

    std::size_t read_votes() {
        std::size_t voters = 0;
        std::size_t last_width = 0;
        // Where commas separate the fields too, only a last column can do without quotes.
        const bool open_ended = rows_.separator() == ',' && vote_column_ + 1 == header_.size() &&
                                points_column_ == no_column;
        for (; rows_.next(); ++voters) {
            choices_.clear();
            read_choices(rows_[vote_column_]);
            if (open_ended) {
                for (std::size_t column = header_.size(); column < rows_.size(); ++column) {
                    read_choices(rows_[column]);
                }
            } else {
                header_.check_width(rows_);
            }
            last_width = rows_.written_size();
            if (!add_ballot()) {
                warn_of_repeat();
            }
        }
        if (voters > 0 && last_width < header_.size() && !source_->text().ends_with('\n')) {
            source_->warn("the last row lacks fields; the file may have been cut short");
        }
        return voters;
    }

    /// False if the ballot names a project twice.
    bool add_ballot() {
        const Decimal weight = weight_column_ == no_column
                                   ? Decimal(1)
                                   : numbers_->read(rows_[weight_column_], Quantity::weight);
        if (kind_ == BallotKind::approval) {
            return builder_.add_approvals(choices_, weight);
        }
        marks_.resize(choices_.size());
        for (std::uint32_t place = 0; place < choices_.size(); ++place) {
            marks_[place].item = choices_[place];
            marks_[place].rank = place;
        }
        if (points_column_ != no_column) {
            read_beside_choices(points_column_, "points", [&](Mark& mark, std::string_view entry) {
                mark.points = numbers_->read_with_point(entry, Quantity::utility);
            });
        }
        if (ranks_column_ != no_column) {
            read_beside_choices(ranks_column_, "ranks", [](Mark& mark, std::string_view entry) {
                mark.rank = read_rank(entry);
            });
        }
        if (default_score_ != 0) {
            add_default_scores();
        }
        return builder_.add_ballot(marks_, weight);
    }

    void read_choices(std::string_view list) {
        for_each_entry(list, [&](std::string_view entry, std::uint64_t key) {
            const ItemIndex item = finder_.find_quickly(entry, key);
            if (item != IdTable::absent) [[likely]] {
                choices_.push_back(item);
            } else {
                add_unusual_choice(trim(entry));
            }
        });
    }

    void add_unusual_choice(std::string_view id) {
        if (id.empty()) {
            return;
        }
        const ItemIndex item = finder_.find(id);
        if (item == IdTable::absent) {
            throw InputError(fmt::format("unknown project id {}: it is not in PROJECTS", cite(id)));
        }
        choices_.push_back(item);
    }

    /// Reads a list that has one entry for each project of the vote.
    template <typename Store>
    void read_beside_choices(std::size_t column, std::string_view name, Store store) {
        std::size_t count = 0;
        for_each_entry(rows_[column], [&](std::string_view entry, std::uint64_t) {
            entry = trim(entry);
            if (!entry.empty() && count++ < marks_.size()) {
                store(marks_[count - 1], entry);
            }
        });
        if (count != marks_.size()) {
            throw InputError(
                fmt::format("the {0} do not match the vote: it names {1} project(s), "
                            "and the {0} column has {2} value(s)",
                            name, marks_.size(), count));
        }
    }

    void check_default_scores_fit() const {
        if (default_score_ != 0 &&
            items_.size() * static_cast<std::size_t>(std::ranges::count(rows_.rest(), '\n')) >
                limits::max_marks) {
            throw InputError(fmt::format(
                "a default score for every voter and project passes the limit of {} marks",
                limits::max_marks));
        }
    }

    void add_default_scores() {
        std::ranges::sort(choices_);
        for (ItemIndex item = 0; item < builder_.item_count(); ++item) {
            if (!std::ranges::binary_search(choices_, item)) {
                marks_.push_back({.item = item, .points = default_score_});
            }
        }
    }

    void warn_of_repeat() {
        source_->warn("repeat", [&] {
            return fmt::format("a ballot names a project twice; {}", kind_ == BallotKind::points
                                                                         ? "its points are added"
                                                                         : "it counts once");
        });
    }

    Source* source_;
    Numbers* numbers_;
    Records rows_;
    Settings meta_;
    ItemList items_;
    ItemFinder finder_;
    ElectionBuilder builder_;
    BallotKind kind_ = BallotKind::approval;
    Decimal default_score_;

    Header header_;
    std::size_t vote_column_ = no_column;
    std::size_t points_column_ = no_column;
    std::size_t ranks_column_ = no_column;
    std::size_t weight_column_ = no_column;
    std::vector<ItemIndex> choices_;
    std::vector<Mark> marks_;
};

}  // namespace
}  // namespace pabulib

bool looks_like_pabulib(std::string_view start) {
    // "Projects" or "Votes" alone could be a spreadsheet's title, so they need their header too.
    while (!start.empty()) {
        const std::string section = pabulib::section_of(take_line(start));
        if (section == "meta" ||
            (section == "projects" &&
             keyword(pabulib::first_filled_line(start)).find("project_id") != std::string::npos)) {
            return true;
        }
    }
    return false;
}

ElectionBuilder read_pabulib(Source& source, Numbers& numbers) {
    return pabulib::Reader(source, numbers).read();
}

}  // namespace fairknap::io
