fn main() {
    cc68k_spec::build("regular.ag");
    cc68k_spec::build("plain.ag");
}
