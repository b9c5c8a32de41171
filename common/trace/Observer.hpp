#pragma once

#include <functional>
#include <variant>

namespace common {

/// Where an algorithm reports what it does. With nobody listening, a report is one test of a
/// pointer. An event holds numbers and references, which are valid during the report only.
template <typename... Events>
class Observer {
 public:
  Observer() = default;

  /// `listener`, unless null, gets each event for which it has an overload of `on`.
  template <typename Listener>
  explicit Observer(Listener* listener) {
    if (listener == nullptr) return;
    deliver_ = [listener](AnyEvent any) {
      std::visit([listener](const auto* event) { offer(*listener, *event); }, any);
    };
  }

  template <typename Event>
  void report(const Event& event) const {
    if (deliver_) deliver_(&event);
  }

 private:
  using AnyEvent = std::variant<const Events*...>;

  template <typename Listener, typename Event>
  static void offer(Listener& listener, const Event& event) {
    if constexpr (requires { listener.on(event); }) listener.on(event);
  }

  std::function<void(AnyEvent)> deliver_;
};

}  // namespace common
