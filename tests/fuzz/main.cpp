// libFuzzer's entry point. FUZZ_TARGET names the parser to fuzz.

#include <cstdint>
#include <map>

#include "tests/fuzz/Target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto target = [] {
    const std::map<std::string_view, void (*)(std::string_view)> targets = {
        {"text", fuzz::text},           {"table", fuzz::table},
        {"dialect", fuzz::dialect},     {"number", fuzz::number},
        {"date", fuzz::date},           {"fold", fuzz::fold},
        {"sort-keys", fuzz::sort_keys}, {"choice-vector", fuzz::choice_vector},
        {"index", fuzz::index_file},    {"malh", fuzz::malh_files},
        {"picture", fuzz::picture}};
    const char* given = std::getenv("FUZZ_TARGET");
    const std::string_view name = given != nullptr ? given : "";
    fuzz::require(targets.contains(name), "FUZZ_TARGET names a target");
    return targets.at(name);
  }();
  target({reinterpret_cast<const char*>(data), size});
  return 0;
}
