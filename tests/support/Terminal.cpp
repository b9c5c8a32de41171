#include "tests/support/Terminal.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace test {

Terminal::Terminal(const Words& command) : master_(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
  if (master_ < 0 || grantpt(master_) != 0 || unlockpt(master_) != 0) {
    throw std::runtime_error("cannot open a pseudo-terminal");
  }
  const winsize size{.ws_row = 24, .ws_col = 80};
  ioctl(master_, TIOCSWINSZ, &size);
  const int slave = open(ptsname(master_), O_RDWR | O_NOCTTY | O_CLOEXEC);
  process_.emplace(command, Process::Streams{slave, slave, slave});
  close(slave);
}

Terminal::~Terminal() { close(master_); }

void Terminal::type(std::string_view keys) const {
  if (write(master_, keys.data(), keys.size()) < 0) throw std::runtime_error("cannot type");
}

bool Terminal::shows(std::string_view text) {
  while (!contains(unread_, text)) {
    pollfd request{.fd = master_, .events = POLLIN};
    std::array<char, 4096> bytes{};
    const ssize_t count =
        poll(&request, 1, 10'000) > 0 ? read(master_, bytes.data(), bytes.size()) : 0;
    if (count <= 0) return false;
    unread_.append(bytes.data(), static_cast<std::size_t>(count));
  }
  unread_.erase(0, unread_.find(text) + text.size());
  return true;
}

}  // namespace test
