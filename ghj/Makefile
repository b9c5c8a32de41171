PROGRAM = GHJ
SAMPLES = left_rel.txt right_rel.txt
include ../.scripts/part.mk
