#include "linhash/malh/Generator.hpp"

#include <array>
#include <string>
#include <string_view>

#include "common/keys/Random.hpp"

namespace linhash::malh {

// As many as the course has, so that queries select as much. Any change alters every seed's tuples.
// clang-format off
constexpr auto kWords = std::to_array<std::string_view>({
    "acorn", "acrobat", "almond", "amber", "anchor", "anvil", "apricot", "archway", "attic",
    "aurora", "badger", "bagpipe", "bamboo", "banjo", "barley", "basalt", "basket", "beacon",
    "beetle", "bellows", "birch", "biscuit", "bison", "blizzard", "bobbin", "bramble", "breeze",
    "bridle", "brook", "buckle", "burrow", "cabin", "cactus", "caliper", "candle", "canoe",
    "canyon", "caravan", "cedar", "cellar", "chalk", "cherry", "chimney", "chisel", "cinder",
    "cinnamon", "clover", "cobalt", "cobble", "comet", "compass", "copper", "coral", "cottage",
    "crane", "crater", "cricket", "crocus", "cypress", "dahlia", "delta", "dew", "dinghy",
    "dolphin", "dovetail", "dragonfly", "drizzle", "dune", "eagle", "easel", "eclipse", "elbow",
    "elm", "ember", "estuary", "falcon", "feather", "fennel", "fern", "ferry", "fiddle", "fig",
    "fjord", "flannel", "flint", "flute", "forge", "fossil", "fountain", "fox", "gable", "galleon",
    "garnet", "gazelle", "geyser", "ginger", "glacier", "goblet", "gondola", "gourd", "granite",
    "gravel", "grove", "gull", "hammock", "harbour", "harp", "hazel", "hearth", "hedgehog",
    "helmet", "heron", "hinge", "honeycomb", "horizon", "ibis", "icicle", "indigo", "inkwell",
    "iris", "island", "ivy", "jackal", "jasmine", "jetty", "jigsaw", "juniper", "kayak", "kelp",
    "kestrel", "kettle", "kiln", "kite", "lagoon", "lantern", "larch", "lattice", "lava", "ledger",
    "lemon", "lentil", "lichen", "lighthouse", "lilac", "linen", "lobster", "loom", "lotus", "lynx",
    "magpie", "mallet", "mango", "maple", "marble", "meadow", "meteor", "millstone", "minnow",
    "mitten", "monsoon", "mosaic", "moss", "mulberry", "nectar", "nettle", "newt", "nickel",
    "nutmeg", "oak", "oar", "oasis", "obelisk", "olive", "onyx", "orchard", "otter", "owl",
    "paddle", "pagoda", "parsley", "pebble", "pelican", "pendulum", "pepper", "pewter", "pier",
    "plum", "pollen", "poplar", "prairie", "prism", "puffin", "pulley", "quail", "quarry", "quartz",
    "quill", "quince", "radish", "raft", "raven", "reed", "ribbon", "rivet", "robin", "rudder",
    "saddle", "saffron", "salmon", "satchel", "sextant", "shovel", "sleigh", "sorrel", "sparrow",
    "spindle", "spruce", "starling", "summit", "sundial", "tadpole", "tambourine", "teapot",
    "thimble", "thistle", "thunder", "timber", "topaz", "trellis", "trout", "tulip", "tundra",
    "turnip", "urchin", "valley", "velvet", "violet", "volcano", "wagon", "walnut", "walrus",
    "weathervane", "wheelbarrow", "wicker", "willow", "windmill", "wren", "yarn", "yew", "zephyr",
    "zinc",
});
// clang-format on
static_assert(kWords.size() == 251);

void generate_tuples(const GendataOptions& options, common::Writer& out) {
  common::Random random(options.seed);
  for (std::int64_t i = 0; i < options.tuples; ++i) {
    out.write(std::to_string(options.first_id + i));
    for (std::uint32_t attribute = 1; attribute < options.attributes; ++attribute) {
      out.put(',');
      out.write(kWords[random.below(kWords.size())]);
    }
    out.put('\n');
  }
}

}  // namespace linhash::malh
