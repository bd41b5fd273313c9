# Firmware for a small board. `make CC=m68k-elf-gcc` builds the same files with GCC.
CC = cc68k
CFLAGS = -m68000 -Os -Wall -Wextra -ffreestanding -fomit-frame-pointer -ffunction-sections -MMD -MP
LDFLAGS = -nostdlib -T board.ld -Wl,--gc-sections,-Map=firmware.map,--oformat=binary
OBJECTS = start.o main.o serial.o

firmware.bin: $(OBJECTS) board.ld
	$(CC) $(LDFLAGS) $(OBJECTS) -lgcc -o $@

clean:
	rm -f firmware.bin firmware.map *.o *.d

.PHONY: clean
-include $(OBJECTS:.o=.d)
