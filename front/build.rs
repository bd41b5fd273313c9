fn main() {
    cc68k_spec::build("c/directive/condition.ag");
    cc68k_spec::build("c/c.ag");
}
