fn main() {
    cc68k_spec::build("c/directive/condition.ag");
}
