/* Calls into TOS. The arguments are a row of words, of which a long or a pointer takes two. */
#ifndef TOS_H
#define TOS_H

#include "../../portable/machine.h"

long __gemdos(const short *arguments, int bytes);
long __xbios(const short *arguments, int bytes);

#define TRAP(system, ...) system((short[]){__VA_ARGS__}, sizeof((short[]){__VA_ARGS__}))
#define GEMDOS(...) TRAP(__gemdos, __VA_ARGS__)
#define LONG(value) (long)(value) >> 16, (long)(value)

enum {
  TGETDATE = 0x2a, TGETTIME = 0x2c, FCREATE = 0x3c, FOPEN = 0x3d, FCLOSE = 0x3e, FREAD = 0x3f, FWRITE = 0x40,
  FDELETE = 0x41, FSEEK = 0x42, MSHRINK = 0x4a, PTERM = 0x4c, FRENAME = 0x56,
};
enum { XBIOS_SUPEXEC = 38 };
enum {
  TOS_NO_FUNCTION = -32, TOS_NO_FILE = -33, TOS_NO_PATH = -34, TOS_NO_HANDLES = -35, TOS_DENIED = -36,
  TOS_BAD_HANDLE = -37, TOS_NO_MEMORY = -39, TOS_NO_DRIVE = -46, TOS_RANGE = -64,
};

struct base_page {
  char *low, *high, *text;
  long text_size;
  char *data;
  long data_size;
  char *bss;
  long bss_size;
  void *disk_transfer, *parent, *reserved;
  char *environment;
  signed char standard_handles[6]; /* positive for a file */
  char unused[74];
  unsigned char command_length;
  char command[127];
};

extern struct base_page *__base_page;

#endif
