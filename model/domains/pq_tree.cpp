#include "model/domains/pq_tree.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fairknap::model {

PqTree::PqTree(std::size_t size) {
    nodes_.reserve(size + 16);
    nodes_.resize(size);
    std::vector<Id> leaves(size);
    std::iota(leaves.begin(), leaves.end(), 0U);
    root_ = make_node(Kind::p, std::move(leaves));
}

bool PqTree::require(std::span<const std::uint32_t> set) {
    if (set.size() < 2) {
        return true;
    }
    mark_ancestors(set);
    ready_.assign(set.begin(), set.end());
    while (true) {
        Id node = ready_.back();
        ready_.pop_back();
        const std::uint32_t leaves = nodes_[node].leaves_in_set;
        const bool top = leaves == set.size();
        node = rearrange(node, top);
        if (node == none || top) {
            return node != none;
        }
        Node& parent = nodes_[nodes_[node].parent];
        nodes_[node].next_touched = std::exchange(parent.first_touched, node);
        parent.leaves_in_set += leaves;
        if (--parent.waiting_children == 0) {
            ready_.push_back(nodes_[node].parent);
        }
    }
}

std::vector<std::uint32_t> PqTree::order() const {
    std::vector<std::uint32_t> leaves;
    std::vector<Id> stack{root_};
    while (!stack.empty()) {
        const Id node = stack.back();
        stack.pop_back();
        if (nodes_[node].kind == Kind::leaf) {
            leaves.push_back(node);
        } else {
            stack.insert(stack.end(), nodes_[node].children.rbegin(), nodes_[node].children.rend());
        }
    }
    return leaves;
}

void PqTree::mark_ancestors(std::span<const std::uint32_t> set) {
    ++round_;
    for (const Id leaf : set) {
        nodes_[leaf].leaves_in_set = 1;
        for (Id above = nodes_[leaf].parent; above != none; above = nodes_[above].parent) {
            Node& node = nodes_[above];
            if (node.round == round_) {
                ++node.waiting_children;
                break;
            }
            node.round = round_;
            node.partial = false;
            node.waiting_children = 1;
            node.leaves_in_set = 0;
            node.first_touched = none;
        }
    }
}

PqTree::Id PqTree::rearrange(Id node, bool top) {
    if (nodes_[node].kind == Kind::leaf) {
        return node;
    }
    full_.clear();
    partial_.clear();
    for (Id child = nodes_[node].first_touched; child != none; child = nodes_[child].next_touched) {
        (nodes_[child].partial ? partial_ : full_).push_back(child);
    }
    if (full_.size() == nodes_[node].children.size()) {
        return node;
    }
    if (partial_.size() > (top ? 2U : 1U)) {
        return none;
    }
    return nodes_[node].kind == Kind::p ? rearrange_p(node, top) : rearrange_q(node, top);
}

PqTree::Id PqTree::rearrange_p(Id node, bool top) {
    std::ranges::for_each(full_, [this](Id child) { detach(child); });
    std::ranges::for_each(partial_, [this](Id child) { detach(child); });
    std::vector<Id> line = partial_.empty() ? std::vector<Id>{} : dissolve(partial_.front());
    if (!full_.empty()) {
        line.push_back(gather(Kind::p, full_));
    }
    if (partial_.size() == 2) {
        const std::vector<Id> tail = dissolve(partial_.back());
        line.insert(line.end(), tail.rbegin(), tail.rend());
    }

    const std::size_t untouched = nodes_[node].children.size();
    if (top && untouched > 0) {
        const Id run = gather(Kind::q, std::move(line));
        nodes_[node].children.push_back(run);
        put(run, node, static_cast<std::uint32_t>(untouched));
        return node;
    }
    const Id parent = nodes_[node].parent;
    const std::uint32_t slot = nodes_[node].slot;
    const std::vector<Id> head = untouched > 1 ? std::vector<Id>{node} : dissolve(node);
    line.insert(line.begin(), head.begin(), head.end());
    const Id replacement = make_node(Kind::q, std::move(line));
    nodes_[replacement].partial = true;
    put(replacement, parent, slot);
    return replacement;
}

PqTree::Id PqTree::rearrange_q(Id node, bool top) {
    std::uint32_t first = none;
    std::uint32_t last = 0;
    for (Id child = nodes_[node].first_touched; child != none; child = nodes_[child].next_touched) {
        first = std::min(first, nodes_[child].slot);
        last = std::max(last, nodes_[child].slot);
    }
    const auto inside = [&](Id child) {
        return nodes_[child].slot != first && nodes_[child].slot != last;
    };
    if (last - first + 1 != full_.size() + partial_.size() ||
        std::ranges::any_of(partial_, inside)) {
        return none;
    }

    std::vector<Id>& children = nodes_[node].children;
    const auto end = static_cast<std::uint32_t>(children.size() - 1);
    const auto may_open = [&](std::uint32_t slot) {
        return partial_.empty() || nodes_[partial_.front()].slot == slot;
    };
    const bool forwards = top || (last == end && may_open(first));
    if (!forwards) {
        if (first != 0 || !may_open(last)) {
            return none;
        }
        std::ranges::reverse(children);
        first = end - last;
        last = end;
    }
    nodes_[node].partial = true;
    if (forwards && partial_.empty()) {
        return node;
    }
    if (last != first && nodes_[children[last]].partial) {
        const std::vector<Id> tail = dissolve(children[last]);
        children.insert(children.erase(children.begin() + last), tail.rbegin(), tail.rend());
    }
    if (nodes_[children[first]].partial) {
        const std::vector<Id> head = dissolve(children[first]);
        children.insert(children.erase(children.begin() + first), head.begin(), head.end());
    }
    set_children(node, std::move(children));
    return node;
}

PqTree::Id PqTree::make_node(Kind kind, std::vector<Id> children) {
    if (free_.empty()) {
        free_.push_back(static_cast<Id>(nodes_.size()));
        nodes_.emplace_back();
    }
    const Id node = free_.back();
    free_.pop_back();
    nodes_[node] = {.kind = kind};
    set_children(node, std::move(children));
    return node;
}

PqTree::Id PqTree::gather(Kind kind, std::vector<Id> nodes) {
    return nodes.size() == 1 ? nodes.front() : make_node(kind, std::move(nodes));
}

void PqTree::set_children(Id node, std::vector<Id> children) {
    for (std::uint32_t slot = 0; slot < children.size(); ++slot) {
        nodes_[children[slot]].parent = node;
        nodes_[children[slot]].slot = slot;
    }
    nodes_[node].children = std::move(children);
}

std::vector<PqTree::Id> PqTree::dissolve(Id node) {
    free_.push_back(node);
    return std::exchange(nodes_[node].children, {});
}

void PqTree::detach(Id child) {
    const Id parent = nodes_[child].parent;
    put(nodes_[parent].children.back(), parent, nodes_[child].slot);
    nodes_[parent].children.pop_back();
}

void PqTree::put(Id node, Id parent, std::uint32_t slot) {
    nodes_[node].parent = parent;
    nodes_[node].slot = slot;
    (parent == none ? root_ : nodes_[parent].children[slot]) = node;
}

}  // namespace fairknap::model
