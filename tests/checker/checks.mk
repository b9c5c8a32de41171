# The make targets for a student's own files. docs/checkers.md describes them.
.PHONY: check-linhash check-sort check-join starter-linhash starter-sort starter-join

check-linhash starter-linhash: part = linhash
check-sort starter-sort: part = extsort
check-join starter-join: part = ghj

check-linhash check-sort: student_path = $$DIR
check-join: student_path = $${JOIN:-$$DIR}

# $(call expand_home,VARIABLE): not every shell expands the ~ in MAIN=~/main.cpp.
expand_home = case "$$$(1)" in "~/"*) $(1)="$$HOME/$${$(1)\#??}" ;; esac

# An earlier student's results are emptied first, since the build may fail. The part's program is
# built too, since a failure ends with a command that runs it.
check-linhash check-sort check-join:
	$(if $(and $(RESULTS),$(word 2,$(filter check-%,$(MAKECMDGOALS)))), \
	  $(error RESULTS takes the marks of one check; run make once for each))
	@$(call expand_home,RESULTS); \
	case "$$RESULTS" in *.json) test ! -f "$$RESULTS" || : >"$$RESULTS" ;; esac
	$(call build,programs,check_$(part) $(part)_program)
	@echo
	@$(BUILD)/tests/checker/check_$(part) $${RESULTS:+--results "$$RESULTS"} "$(student_path)"

# A copy is compiled, since the original would include the student's headers that lie beside it.
starter-linhash starter-sort starter-join:
	$(call prepare,programs)
	@$(call expand_home,MAIN); \
	test -f "$$MAIN" || { echo "Error: name a file: make $@ MAIN=path/to/main.cpp" >&2; exit 2; }; \
	mkdir -p $(BUILD)/starter && cat "$$MAIN" >$(BUILD)/starter/$(part).cpp
	$(call build,programs,$(part)_with_own_main)
	@echo "The program is $(BUILD)/starter/$(part)"
