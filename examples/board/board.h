#define SERIAL_DATA 0x200001
#define NO_INTERRUPTS 0x2700

#ifndef __ASSEMBLER__
void print_text(const char *text);
void print_number(unsigned long number);
#endif
