#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fairknap::model {

/// All orders of 0, 1, ... in which some sets are consecutive (Booth and Lueker, 1976).
///
/// The elements are the leaves. A P-node's children may stand in any order, and a Q-node's only
/// forwards or backwards.
class PqTree {
public:
    explicit PqTree(std::size_t size);

    /// Keeps the orders in which these distinct elements are consecutive, in time linear in the
    /// tree at most. If none is left it returns false, and the tree may not be used again.
    [[nodiscard]] bool require(std::span<const std::uint32_t> set);

    /// One of the orders; at first the ascending one.
    [[nodiscard]] std::vector<std::uint32_t> order() const;

private:
    using Id = std::uint32_t;
    static constexpr Id none = UINT32_MAX;
    enum class Kind : std::uint8_t { leaf, p, q };

    struct Node {
        std::vector<Id> children{};
        Id parent = none;
        /// The position among the parent's children.
        std::uint32_t slot = 0;
        Kind kind = Kind::leaf;

        // The rest describes the node under the set being required, if `round` is the current one.
        /// A partial node is a Q-node whose leaves in the set come last.
        bool partial = false;
        std::uint32_t waiting_children = 0;
        std::uint32_t leaves_in_set = 0;
        /// A list of the children that hold leaves of the set.
        Id first_touched = none;
        Id next_touched = none;
        std::uint64_t round = 0;
    };

    void mark_ancestors(std::span<const std::uint32_t> set);
    /// These rearrange a node whose children are done, and return what now stands in its place,
    /// or `none`. `top` marks the lowest node that holds the whole set.
    Id rearrange(Id node, bool top);
    Id rearrange_p(Id node, bool top);
    Id rearrange_q(Id node, bool top);

    Id make_node(Kind kind, std::vector<Id> children);
    /// One node for all of these: a new one if there are several.
    Id gather(Kind kind, std::vector<Id> nodes);
    void set_children(Id node, std::vector<Id> children);
    /// Frees a node and hands over its children.
    std::vector<Id> dissolve(Id node);
    void detach(Id child);
    void put(Id node, Id parent, std::uint32_t slot);

    std::vector<Node> nodes_;
    std::vector<Id> free_;
    Id root_ = none;
    std::uint64_t round_ = 0;
    std::vector<Id> ready_;
    /// The touched children of the node being rearranged.
    std::vector<Id> full_;
    std::vector<Id> partial_;
};

}  // namespace fairknap::model
