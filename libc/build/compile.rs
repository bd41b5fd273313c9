//! Turns one source file of the library into an object.

use std::fs;
use std::path::Path;

pub struct Compiler {
    int_bytes: u32,
}

impl Compiler {
    pub fn new(has_short_int: bool) -> Compiler {
        Compiler { int_bytes: if has_short_int { 2 } else { 4 } }
    }

    pub fn object(&self, path: &Path) -> Result<Vec<u8>, String> {
        let text = fs::read(path).map_err(|error| error.to_string())?;
        let options = cc68k_asm::SourceOptions {
            include_directories: vec![crate::TARGET.into()],
            definitions: vec![format!("INT={}", self.int_bytes)],
            ..Default::default()
        };
        cc68k_asm::assemble_source(&path.to_string_lossy(), &text, &options).map_err(|error| error.to_string())
    }
}
