#include "extsort/CourseCommand.hpp"

int main(int argc, char** argv) { return common::run_main(argc, argv, extsort::run_course, {}); }
