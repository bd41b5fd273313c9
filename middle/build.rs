fn main() {
    cc68k_spec::build("tree.ag");
    for name in ["demand", "finish", "fold", "formats", "induction", "legalise", "partial", "simplify"] {
        cc68k_spec::build(format!("opt/{name}.ag"));
    }
}
