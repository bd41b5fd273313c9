fn main() {
    for grammar in ["steps.ag", "m68k/convention.ag", "m68k/appraise.ag", "m68k/m68k.ag", "m68k/peephole.ag"] {
        cc68k_spec::build(grammar);
    }
    cc68k_spec::build("rv32/ilp32.ag");
    cc68k_spec::build("rv32/rv32.ag");
}
