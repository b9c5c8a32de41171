#pragma once

// The inside of a student's program. The harness limits its time and memory before any of the
// student's code runs, hands it the input, and keeps a log for engine/Program.cpp to read.
//
// This header is compiled with the student's files, so it is C++11.

#include <string>

namespace harness {

/// Reads the next token of the input. Returns false at the end.
bool next_token(std::string& token);

/// Logs what is about to run, so that a crash or a hang can be placed.
void enter(const char* stage);

/// Logs the line "KIND TEXT".
void log(const std::string& kind, const std::string& text);

/// These end the program: with an error, or after all of the input.
[[noreturn]] void fail(const std::string& error);
[[noreturn]] void finish();

}  // namespace harness
