# The build folder. Conda's compilers export BUILD as the name of the machine, which is no folder.
ifeq ($(origin BUILD),environment)
ifneq ($(findstring -conda,$(BUILD))$(findstring -apple-darwin,$(BUILD)),)
BUILD := build
endif
endif
BUILD ?= build
