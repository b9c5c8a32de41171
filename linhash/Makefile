PROGRAM = linhash.exe
SAMPLES = test.txt
include ../.scripts/part.mk
