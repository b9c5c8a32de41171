// Writes the seeded inputs of the benchmarks: bench_generate KIND ROWS

#include <algorithm>
#include <cmath>
#include <functional>
#include <iomanip>
#include <iostream>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "common/io/FileSystem.hpp"
#include "common/io/Writer.hpp"
#include "common/keys/Random.hpp"

namespace {

common::Random numbers(1);

std::string padded(std::uint64_t number, std::size_t width) {
  const std::string digits = std::to_string(number);
  return std::string(width - digits.size(), '0') + digits;
}

std::string letters(std::size_t count) {
  constexpr std::string_view kAlphabet =
      "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  std::string text(count, ' ');
  for (char& c : text) c = kAlphabet[numbers.below(kAlphabet.size())];
  return text;
}

template <typename List>
const auto& pick(const List& list) {
  return list[numbers.below(list.size())];
}

std::vector<std::uint64_t> shuffled(std::uint64_t count) {
  std::vector<std::uint64_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (std::uint64_t i = count; i > 1; --i) std::swap(order[i - 1], order[numbers.below(i)]);
  return order;
}

/// A rank below `count`, drawn with probability close to 1 / (rank + 1).
std::uint64_t zipf(std::uint64_t count) {
  return static_cast<std::uint64_t>(std::pow(static_cast<double>(count + 1), numbers.fraction())) -
         1;
}

void ints(std::uint64_t rows, std::ostream& out) {
  while (rows-- > 0) out << static_cast<std::int32_t>(numbers.next()) << '\n';
}

void relation(std::uint64_t rows, std::ostream& out) {
  for (const std::uint64_t key : shuffled(rows)) out << key << ' ' << letters(8) << '\n';
}

void lines(std::uint64_t rows, std::ostream& out) {
  while (rows-- > 0) out << letters(99) << '\n';
}

/// Lines of about 100 bytes that share their first 30; each occurs about ten times.
void logs(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> actions = {"GET /api/v2/orders", "GET /api/v2/users",
                                            "POST /api/v2/orders", "GET /static/app.js"};
  for (std::uint64_t row = 0; row < rows; ++row) {
    common::Random event(common::mix_bits(numbers.below(rows / 10 + 1)));
    out << "2024-03-15 production-eu-west web-" << padded(event.below(40), 2) << " INFO "
        << actions[event.below(actions.size())] << '/' << event.below(100'000) << " status=200"
        << " bytes=" << event.below(50'000) << " ms=" << event.below(900) << '\n';
  }
}

void table(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> cities = {"Amsterdam",    "Berlin",
                                           "Buenos Aires", "Cairo",
                                           "Lagos",        "Lima",
                                           "Mumbai",       "Osaka",
                                           "San Jose",     "San Francisco",
                                           "Santiago",     "Sydney",
                                           "Seoul",        "\"Washington, DC\""};
  out << "id,city,amount,day,name,note\n";
  for (std::uint64_t row = 0; row < rows; ++row) {
    out << row << ',' << pick(cities) << ',' << numbers.below(100'000) << '.';
    out << padded(numbers.below(100), 2) << ",2024-" << padded(1 + numbers.below(12), 2) << '-';
    out << padded(1 + numbers.below(28), 2) << ',' << letters(10) << ',';
    out << (numbers.below(10) == 0 ? R"("says ""hello"", twice")" : letters(12)) << '\n';
  }
}

/// Word number `rank` of a vocabulary: 2 to 11 small letters.
std::string word(std::uint64_t rank) {
  common::Random spelling(common::mix_bits(rank + 1));
  std::string text(2 + spelling.below(5) + spelling.below(6), ' ');
  for (char& c : text) c = static_cast<char>('a' + spelling.below(26));
  return text;
}

void words(std::uint64_t rows, std::ostream& out) {
  while (rows-- > 0) out << word(zipf(200'000)) << '\n';
}

/// Stretches of chromosomes, as a BED file has them.
void intervals(std::uint64_t rows, std::ostream& out) {
  for (std::uint64_t row = 0; row < rows; ++row) {
    const std::uint64_t chromosome = 1 + std::min(numbers.below(24), numbers.below(30));
    const std::uint64_t start = numbers.below(250'000'000 - 8'000'000 * chromosome);
    out << "chr" << (chromosome == 23 ? "X" : chromosome == 24 ? "Y" : std::to_string(chromosome));
    out << '\t' << start << '\t' << start + 50 + numbers.below(2000) << "\tread" << row << '\t';
    out << numbers.below(1000) << '\t' << "+-"[numbers.below(2)] << '\n';
  }
}

constexpr std::uint64_t kSuppliers = 10'000;

std::string money(std::uint64_t cents) {
  return std::to_string(cents / 100) + '.' + padded(cents % 100, 2);
}

std::string date() {
  std::string text = std::to_string(2018 + numbers.below(7));
  for (const int most : {12, 28}) text.append("-").append(padded(1 + numbers.below(most), 2));
  return text;
}

/// Two to seven words in quotes, now and then with a comma.
std::string remark() {
  std::string text = '"' + word(zipf(2000));
  for (std::uint64_t more = 1 + numbers.below(6); more > 0; --more) {
    text.append(numbers.below(8) == 0 ? ", " : " ").append(word(zipf(2000)));
  }
  return text + '"';
}

/// The lines of a quarter as many orders, in no order.
void items(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> modes = {"AIR", "RAIL", "SHIP", "TRUCK", "MAIL", "COURIER"};
  out << "order_id,part_id,supplier_id,line,quantity,price,discount,tax,flag,shipped,mode,remark\n";
  for (std::uint64_t row = 0; row < rows; ++row) {
    for (const std::uint64_t most : {rows / 4, rows / 30 + 1, kSuppliers}) {
      out << 1 + numbers.below(most) << ',';
    }
    const std::uint64_t quantity = 1 + numbers.below(50);
    out << 1 + numbers.below(7) << ',' << quantity << ',';
    out << money(quantity * (90'000 + numbers.below(120'000))) << ',' << money(numbers.below(11));
    out << ',' << money(numbers.below(9)) << ',' << "ANR"[numbers.below(3)] << ',' << date() << ',';
    out << pick(modes) << ',' << remark() << '\n';
  }
}

void orders(std::uint64_t rows, std::ostream& out) {
  out << "order_id,customer_id,status,total,ordered,clerk\n";
  for (const std::uint64_t order : shuffled(rows)) {
    out << order + 1 << ',' << 1 + numbers.below(rows / 10 + 1) << ',' << "FOP"[numbers.below(3)];
    out << ',' << money(numbers.below(50'000'000)) << ',' << date() << ",Clerk ";
    out << padded(numbers.below(1000), 6) << '\n';
  }
}

void suppliers(std::uint64_t rows, std::ostream& out) {
  out << "supplier_id,supplier,country\n";
  for (std::uint64_t row = 1; row <= rows; ++row) {
    out << row << ",Supplier " << padded(row, 6) << ',' << word(numbers.below(25)) << '\n';
  }
}

/// A row of 41 bytes.
void join_row(std::uint64_t key, std::ostream& out) {
  out << 'k' << padded(key, 9) << ',' << letters(29) << '\n';
}

void join_left(std::uint64_t rows, std::ostream& out) {
  out << "key,left_value\n";
  for (const std::uint64_t key : shuffled(rows)) join_row(key, out);
}

/// Its keys are those of a left table of half as many rows.
void join_right(std::uint64_t rows, bool skewed, std::ostream& out) {
  out << "key,right_value\n";
  for (std::uint64_t row = 0; row < rows; ++row) {
    join_row(skewed ? zipf(rows / 2) : numbers.below(rows / 2), out);
  }
}

/// A name and a p-value, as statistics programs print it.
void floats(std::uint64_t rows, std::ostream& out) {
  out << std::scientific << std::setprecision(4);
  for (std::uint64_t row = 0; row < rows; ++row) {
    out << "gene" << row << '\t' << std::pow(10, -12 * numbers.fraction()) << '\n';
  }
}

std::string path() {
  std::string text;
  for (std::uint64_t names = 4, more = 2 + numbers.below(5); more > 0; --more, names *= 8) {
    text.append("/").append(word(zipf(names)));
  }
  return text.append(".").append(word(zipf(12)).substr(0, 3));
}

void paths(std::uint64_t rows, std::ostream& out) {
  while (rows-- > 0) out << path() << '\n';
}

/// Requests in the order in which they ended. Each starts with the time at which it began, and so
/// is up to 300 lines out of place.
void requests(std::uint64_t rows, std::ostream& out) {
  for (std::uint64_t row = 0; row < rows; ++row) {
    const std::uint64_t ms = 5 * row + numbers.below(1500);
    out << "2024-03-15T" << padded(ms / 3'600'000 % 24, 2) << ':' << padded(ms / 60'000 % 60, 2);
    out << ':' << padded(ms / 1000 % 60, 2) << '.' << padded(ms % 1000, 3) << "Z web-";
    out << padded(numbers.below(40), 2) << " INFO GET " << path();
    out << " status=200 ms=" << numbers.below(900) << '\n';
  }
}

/// A web server's log, in the combined format.
void web_log(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> systems = {"Windows NT 10.0; Win64; x64", "X11; Linux x86_64",
                                            "iPhone; CPU iPhone OS 17_4 like Mac OS X"};
  for (std::uint64_t row = 0; row < rows; ++row) {
    common::Random visitor(common::mix_bits(zipf(200'000)));
    for (const char after : {'.', '.', '.', ' '}) out << visitor.below(256) << after;
    const std::uint64_t second = row * 86'400 / rows;
    out << "- - [15/Mar/2024:" << padded(second / 3600, 2) << ':' << padded(second / 60 % 60, 2);
    out << ':' << padded(second % 60, 2) << " +0000] \"GET " << path() << " HTTP/1.1\" ";
    out << (numbers.below(20) == 0 ? 404 : 200) << ' ' << numbers.below(50'000);
    out << R"( "-" "Mozilla/5.0 ()" << systems[visitor.below(systems.size())] << ")\"\n";
  }
}

/// Bookings, as a German Excel saves them.
void ledger(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> payees = {"Bäckerei Müller", "Stadtwerke Köln", "Café Weiß",
                                           "Finanzamt",       "Möbel Schäfer",   "Deutsche Bahn"};
  out << "\uFEFFbeleg;datum;partner;zweck;betrag;konto\r\n";
  for (std::uint64_t row = 0; row < rows; ++row) {
    out << row << ';' << padded(1 + numbers.below(28), 2) << '.'
        << padded(1 + numbers.below(12), 2);
    out << '.' << 2018 + numbers.below(7) << ';' << pick(payees) << ';';
    const char* const quote = numbers.below(20) == 0 ? "\"" : "";
    out << quote << word(zipf(2000)) << (*quote != 0 ? "; " : " ") << word(zipf(2000)) << quote;
    out << (numbers.below(3) == 0 ? ";" : ";-") << numbers.below(5000) << ',';
    out << padded(numbers.below(100), 2) << ';' << 1000 + numbers.below(9000) << "\r\n";
  }
}

/// 16 hexadecimal digits, which differ for each `number`.
std::string scrambled(std::uint64_t number) {
  std::string text(16, ' ');
  std::uint64_t bits = common::mix_bits(number);
  for (char& digit : text) digit = "0123456789abcdef"[std::exchange(bits, bits >> 4) & 15];
  return text;
}

std::string uuid(std::uint64_t number) {
  std::string text = scrambled(number) + scrambled(~number);
  for (const std::size_t at : {8U, 13U, 18U, 23U}) text.insert(at, 1, '-');
  return text;
}

/// Rows of about 400 bytes with every field in quotes, and line breaks and quotes within them. One
/// in ten names a customer that does not exist.
void tickets(std::uint64_t rows, std::ostream& out) {
  const std::vector<std::string> gaps = {" ", " ", " ", " ", " ", " ", ", ", ".\n", R"( ""a"" )"};
  out << R"("ticket","customer","opened","subject","body")" << '\n';
  for (std::uint64_t row = 0; row < rows; ++row) {
    out << '"' << row << R"(",")" << uuid(numbers.below(rows + rows / 9)) << R"(",")" << date();
    std::string body;
    while (body.size() < 290) body.append(word(zipf(5000))).append(pick(gaps));
    out << "\"," << remark() << ",\"" << body << "end\"\n";
  }
}

void customers(std::uint64_t rows, std::ostream& out) {
  out << R"("customer","name","since")" << '\n';
  for (const std::uint64_t customer : shuffled(rows)) {
    out << '"' << uuid(customer) << "\"," << remark() << ",\"" << date() << "\"\n";
  }
}

/// Mail addresses, half of them with an accent, each typed in some case and now and then padded.
void addresses(std::uint64_t rows, const std::string& other_column, std::ostream& out) {
  const std::vector<std::pair<std::string, std::string>> names = {
      {"anna", "ANNA"}, {"josé", "JOSÉ"}, {"peter", "Peter"}, {"jürgen", "Jürgen"},
      {"li", "LI"},     {"zoë", "Zoë"},   {"omar", "Omar"},   {"łukasz", "Łukasz"}};
  numbers = common::Random(other_column.size());  // The two tables are not in one order.
  out << "address," << other_column << '\n';
  for (const std::uint64_t person : shuffled(rows)) {
    const auto& [small, capital] = names[person % names.size()];
    out << (numbers.below(2) == 0 ? small : capital) << '.' << word(person) << person;
    out << (numbers.below(4) == 0 ? "@Example.COM" : "@example.com");
    out << (numbers.below(10) == 0 ? " ," : ",") << letters(16) << '\n';
  }
}

void pairs(std::uint64_t rows, std::ostream& out) {
  for (std::uint64_t row = 0; row < rows; ++row)
    out << scrambled(row) << '\t' << letters(24) << '\n';
}

void pair_keys(std::uint64_t rows, std::ostream& out) {
  for (const std::uint64_t row : shuffled(rows)) out << scrambled(row) << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  const std::map<std::string, std::function<void(std::uint64_t, std::ostream&)>> kinds = {
      {"ints", ints},
      {"relation", relation},
      {"lines", lines},
      {"logs", logs},
      {"table", table},
      {"words", words},
      {"intervals", intervals},
      {"items", items},
      {"orders", orders},
      {"suppliers", suppliers},
      {"floats", floats},
      {"paths", paths},
      {"requests", requests},
      {"web-log", web_log},
      {"ledger", ledger},
      {"tickets", tickets},
      {"customers", customers},
      {"members", [](std::uint64_t rows, std::ostream& out) { addresses(rows, "member", out); }},
      {"donors", [](std::uint64_t rows, std::ostream& out) { addresses(rows, "donor", out); }},
      {"pairs", pairs},
      {"pair-keys", pair_keys},
      {"join-left", join_left},
      {"join-right", [](std::uint64_t rows, std::ostream& out) { join_right(rows, false, out); }},
      {"join-skew", [](std::uint64_t rows, std::ostream& out) { join_right(rows, true, out); }},
  };
  if (argc != 3 || !kinds.contains(argv[1])) {
    std::cerr << "usage: bench_generate KIND ROWS\n";
    return 2;
  }
  common::Writer out(common::posix_file_system().standard_output());
  kinds.at(argv[1])(std::stoull(argv[2]), out.stream());
  out.flush();
}
