PROGRAM = externalMergeSort.exe
SAMPLES = test.txt
include ../.scripts/part.mk
