#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace stencil {

/// Keeps the most recently used values. A value lives on while a job still holds it.
template <class Key, class Value> class RecentCache {
  public:
    explicit RecentCache(std::size_t capacity) : capacity_(capacity) {}

    template <class Make> std::shared_ptr<Value> get(const Key& key, const Make& make) {
        const std::lock_guard lock(mutex_);
        const auto found = std::find_if(entries_.begin(), entries_.end(),
                                        [&](const auto& entry) { return entry.first == key; });
        if (found != entries_.end()) {
            entries_.splice(entries_.begin(), entries_, found);
        } else {
            entries_.emplace_front(key, std::make_shared<Value>(make()));
            if (entries_.size() > capacity_) {
                entries_.pop_back();
            }
        }
        return entries_.front().second;
    }

  private:
    std::size_t capacity_;
    std::mutex mutex_;
    std::list<std::pair<Key, std::shared_ptr<Value>>> entries_;
};

/// Hands out a value that no job holds any more, or makes one.
template <class Key, class Value> class Pool {
  public:
    explicit Pool(std::size_t capacity) : capacity_(capacity) {}

    template <class Make> std::shared_ptr<Value> take(const Key& key, const Make& make) {
        for (const auto& [known, value] : entries_) {
            if (known == key && value.use_count() == 1) {
                return value;
            }
        }
        entries_.emplace_front(key, std::make_shared<Value>(make()));
        if (entries_.size() > capacity_) {
            entries_.pop_back();
        }
        return entries_.front().second;
    }

    void clear() { entries_.clear(); }

  private:
    std::size_t capacity_;
    std::list<std::pair<Key, std::shared_ptr<Value>>> entries_;
};

} // namespace stencil
