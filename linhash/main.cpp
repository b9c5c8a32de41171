#include "linhash/CourseCommand.hpp"

int main(int argc, char** argv) { return common::run_main(argc, argv, linhash::run_course, {}); }
