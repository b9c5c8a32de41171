# The make targets that check a student's files.
.PHONY: check-join

check-join:
	$(call build,programs,join_checker)
	@echo
	@tests/checker/check-join.sh $(BUILD) "$$JOIN"
