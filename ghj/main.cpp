#include "ghj/CourseCommand.hpp"

int main(int argc, char** argv) { return common::run_main(argc, argv, ghj::run_course, {}); }
