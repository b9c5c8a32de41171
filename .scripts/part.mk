# The Makefile of a part, which sets PROGRAM and SAMPLES. `make` builds that one program through
# CMake, and puts it here, with the samples beside it. A sample that you have changed is left alone.
include ../.scripts/build-folder.mk
PART := $(notdir $(lastword $(CURDIR)))
BUILT := $(if $(filter /%,$(BUILD)),,../)$(BUILD)
MAKEFLAGS += --no-print-directory

.PHONY: all $(PROGRAM) clean

all: $(PROGRAM)

$(PROGRAM):
	@$(MAKE) -C .. $(PART)_program
	@rm -f $@ && cp $(BUILT)/$@ $@
	@for sample in $(SAMPLES); do test -e $$sample || cp ../data/$(PART)/$$sample .; done

clean:
	rm -f $(PROGRAM)
	@for sample in $(SAMPLES); do ! cmp -s $$sample ../data/$(PART)/$$sample || rm $$sample; done
	@rm -f $(BUILT)/$(PROGRAM) $(BUILT)/CMakeFiles/$(PART)*.dir/Unity/*.o
