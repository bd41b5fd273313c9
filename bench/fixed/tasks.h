/* The input is a task's name, from which the seed comes too. */
int main(void) {
  static const struct { const char *name; uint32_t (*run)(uint32_t); } tasks[] = {
      {"fall", fall}, {"turn", turn}, {"escape", escape}, {"smooth", smooth}};
  char name[16] = "";
  uint32_t seed = mix_bytes(1, name, read_input(name, sizeof name - 1));
  for (int i = 0; i < COUNT(tasks); i++)
    if (strcmp(name, tasks[i].name) == 0) return report(name, tasks[i].run(seed)), 0;
  require(0, "task");
}
