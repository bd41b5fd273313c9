fn main() {
    cc68k_spec::build("tree.ag");
}
