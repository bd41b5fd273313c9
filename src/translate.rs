//! The road of one source file through the compiler's stages, and of several that make one program.

use std::borrow::Cow;
use std::collections::HashSet;
use std::path::PathBuf;

use bumpalo::Bump;
use cc68k_asm::{Item, Object};
use cc68k_front::extension::{self, Extension};
use cc68k_front::{Dependency, Diagnostics, Options, Sources, TextFormat, Warning};
use cc68k_middle::Pos;
use cc68k_middle::description::Description;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::Stmt;
use cc68k_middle::unit::{Name, Shortfall, Unit};
use rayon::prelude::*;

use crate::input::{self, Language, Source};
use crate::settings::{Processor, Settings, Stage};
use crate::{Error, Result, listing, sections};

pub struct File<'s> {
    pub source: &'s Source,
    settings: &'s Settings,
    text: Vec<u8>,
    /// What the last stage made of it.
    pub product: Option<Vec<u8>>,
    has_failed: bool,
    /// For standard error.
    pub messages: String,
    pub dependencies: Vec<Dependency>,
    pub imports: Vec<(String, Extension)>,
    /// The files that the assembler read for it.
    pub included: Vec<PathBuf>,
}

struct Parsed<'a> {
    unit: Unit<Stmt<'a>>,
    description: Option<Description>,
    sources: Sources,
    /// The declarations to save, if the file is to become an extension.
    extension: Option<Extension>,
}

impl<'s> File<'s> {
    pub fn read(source: &'s Source, settings: &'s Settings) -> Result<File<'s>> {
        let text = input::read(&source.path)?;
        let (product, has_failed, messages, dependencies, imports, included) = Default::default();
        Ok(File { source, settings, text, product, has_failed, messages, dependencies, imports, included })
    }

    /// Does nothing to a file that has been through this before.
    pub fn translate(&mut self, stage: Stage) {
        if self.product.is_some() || self.has_failed {
            return;
        }
        self.product = match (self.source.language, stage) {
            (Language::Assembler, Stage::Object) => self.assemble(&self.text.clone()),
            (Language::Assembler, _) => Some(self.text.clone()),
            (_, Stage::Dependencies) => self.preprocess(TextFormat::Plain),
            (_, Stage::Text(format)) => self.preprocess(format),
            (Language::AssemblerWithCpp, Stage::Object) => {
                self.preprocess(TextFormat::Marked).and_then(|text| self.assemble(&text))
            }
            (Language::AssemblerWithCpp, _) => self.preprocess(TextFormat::Marked),
            _ => self.compile(stage),
        };
        self.has_failed = self.product.is_none();
    }

    fn options(&self) -> Cow<'s, Options> {
        let options = &self.settings.front;
        match self.source.language {
            Language::AssemblerWithCpp => Cow::Owned(Options { assembly: true, ..options.clone() }),
            Language::CppOutput => {
                let (macros, forced_includes, input_charset) = Default::default();
                Cow::Owned(Options { macros, forced_includes, input_charset, ..options.clone() })
            }
            _ => Cow::Borrowed(options),
        }
    }

    fn preprocess(&mut self, format: TextFormat) -> Option<Vec<u8>> {
        let (options, target) = (self.options(), &self.settings.target);
        let diagnostics = Diagnostics::new(&options.warnings);
        let text =
            cc68k_front::preprocess_to_text(&self.source.path, &self.text, &options, target, &diagnostics, format);
        self.dependencies = text.dependencies;
        self.report(&diagnostics, &text.sources).then_some(text.output)
    }

    fn assemble(&mut self, text: &[u8]) -> Option<Vec<u8>> {
        let object = Object::of_source(&self.source.path.to_string_lossy(), text, &self.settings.assembler);
        let object = object.map_err(|error| self.messages += &Error::worded(error).to_string()).ok()?;
        Some(self.adopt(object))
    }

    fn adopt(&mut self, object: Object) -> Vec<u8> {
        self.included = object.included;
        object.bytes
    }

    fn compile(&mut self, stage: Stage) -> Option<Vec<u8>> {
        let (arena, settings) = (Bump::new(), self.settings);
        let diagnostics = Diagnostics::new(&settings.front.warnings);
        let Parsed { unit, description, sources, extension } = self.parse(&arena, &diagnostics);
        let optimised = |unit| {
            let unit = cc68k_middle::optimise(unit, &settings.target, settings.level, &arena);
            unit.warnings.iter().for_each(|it| diagnostics.warn(Warning::Specialize, it.at, &it.message));
            unit
        };
        let product = match stage {
            _ if diagnostics.has_errors() => None,
            Stage::Check => Some(Vec::new()),
            Stage::Tree => {
                let (mut text, unit) = (unit.to_string(), optimised(unit));
                text.extend(unit.functions.iter().filter(|it| it.is_residual()).map(|it| format!("\n{it}")));
                Some(text.into())
            }
            _ => self.finish(&optimised(unit), description, stage, &sources, &diagnostics),
        };
        let succeeded = self.report(&diagnostics, &sources);
        let product = product.filter(|_| succeeded)?;
        Some(if let Some(extension) = extension { extension.saved_with(&product) } else { product })
    }

    /// Words those of a whole program's warnings that are about this file's functions. Returns whether none is an error.
    fn add_warnings(&mut self, warnings: &[Shortfall]) -> bool {
        let (arena, diagnostics) = (Bump::new(), Diagnostics::new(&self.settings.front.warnings));
        let Parsed { unit, sources, .. } = self.parse(&arena, &diagnostics);
        let is_own =
            |warning: &&Shortfall| unit.functions.iter().any(|it| (it.symbol.name, it.symbol.at) == warning.function);
        warnings.iter().filter(is_own).for_each(|it| diagnostics.warn(Warning::Specialize, it.at, &it.message));
        self.report(&diagnostics, &sources)
    }

    fn parse<'a>(&mut self, arena: &'a Bump, diagnostics: &Diagnostics) -> Parsed<'a> {
        let (options, target) = (self.options(), &self.settings.target);
        let source = cc68k_front::preprocess(&self.source.path, &self.text, &options, target, diagnostics);
        let (unit, description, extension) = if options.makes_extension {
            let (unit, description, extension) = extension::parse(&source, &options, target, diagnostics, arena);
            (unit, description, Some(extension))
        } else {
            let (unit, description) = cc68k_front::parse(source.output, &options, target, diagnostics, arena);
            (unit, description, None)
        };
        (self.dependencies, self.imports) = (source.dependencies, source.imports);
        Parsed { unit, description, sources: source.sources, extension }
    }

    /// Whether the file is free of errors.
    fn report(&mut self, diagnostics: &Diagnostics, sources: &Sources) -> bool {
        let report = diagnostics.report(sources);
        (self.messages, self.has_failed) = (report.text, report.failed);
        !report.failed
    }

    /// The stages after the optimiser.
    fn finish(
        &mut self,
        unit: &Unit<Graph>,
        description: Option<Description>,
        stage: Stage,
        sources: &Sources,
        diagnostics: &Diagnostics,
    ) -> Option<Vec<u8>> {
        if stage == Stage::Explanation {
            let functions = cc68k_back::explain(unit, &back_options(self.settings));
            let functions = functions
                .map_err(|errors| errors.into_iter().for_each(|it| diagnostics.error(it.at, it.message)))
                .ok()?;
            return Some(crate::explain::page(&self.source.path.to_string_lossy(), sources, &functions).into());
        } else if stage == Stage::Graph {
            return Some(unit.to_string().into());
        }
        let mut items = generate(unit, self.settings, diagnostics)?;
        if self.settings.explains_code {
            items = listing::with_source_text(items, sources, self.settings.processor);
        }
        if let Some(description) = description {
            let described = listing::with_dwarf(items, &self.source.path, sources, &description);
            items = described.map_err(|message| diagnostics.error(Pos::default(), message)).ok()?;
        }
        if stage == Stage::Assembly {
            return Some(cc68k_asm::print(&items).into());
        }
        let report =
            |error: cc68k_asm::Error| diagnostics.error(Pos(error.origin.position.unwrap_or(0)), error.message);
        Some(self.adopt(Object::of_items(&items).map_err(report).ok()?))
    }
}

fn back_options(settings: &Settings) -> cc68k_back::Options {
    cc68k_back::Options {
        level: settings.level,
        verbose: settings.explains_code,
        links_frames: settings.front.describes && settings.level == cc68k_middle::Level::O0,
        function_sections: settings.names_function_sections,
        short_int: settings.has_short_int(),
        is_68020: settings.is_68020,
        fixed_registers: settings.fixed_registers.clone(),
        call_used_registers: settings.call_used_registers.clone(),
    }
}

fn generate(unit: &Unit<Graph>, settings: &Settings, diagnostics: &Diagnostics) -> Option<Vec<Item>> {
    let options = back_options(settings);
    let items = match settings.processor {
        Processor::M68k => cc68k_back::generate(unit, &options),
        Processor::Rv32 => cc68k_back::rv32::generate(unit, &options),
    };
    items
        .map_err(|errors| errors.into_iter().for_each(|error| diagnostics.error(error.at, error.message)))
        .ok()
        .map(|items| sections::with_plain_names(items, unit, settings))
}

/// Makes one object of the C files, as the product of the first. `outside_names` gives the names that others
/// may use, once the files' imports are known.
///
/// A fault that shows only after parsing leaves the files as they were. A position does not say which file it is in,
/// so it takes translating them one by one, and linking them, to word the error.
pub fn as_one_program(
    files: &mut [&mut File],
    settings: &Settings,
    outside_names: impl FnOnce(&[&mut File]) -> Result<HashSet<Vec<u8>>>,
) -> Result<()> {
    let mut arenas: Vec<_> = files.iter().map(|_| Bump::new()).collect();
    let parsed = files.par_iter_mut().zip(&mut arenas).map(|(file, arena)| {
        let diagnostics = Diagnostics::new(&settings.front.warnings);
        let Parsed { unit, sources, .. } = file.parse(arena, &diagnostics);
        file.report(&diagnostics, &sources).then_some(unit)
    });
    let Some(units) = parsed.collect::<Vec<_>>().into_iter().collect::<Option<Vec<_>>>() else {
        files.iter_mut().for_each(|file| file.has_failed = true);
        return Ok(());
    };
    let outside_names = outside_names(files)?;
    let is_visible = &|name: Name| outside_names.contains(name.as_bytes());
    let (arena, unheard) = (Bump::new(), Diagnostics::new(&settings.front.warnings));
    let program = cc68k_middle::optimise_program(units, is_visible, &settings.target, settings.level, &arena);
    if let Some(Unit { warnings, .. }) = program.as_ref().filter(|program| !program.warnings.is_empty())
        && files.iter_mut().map(|file| file.add_warnings(warnings)).filter(|is_fine| !is_fine).count() > 0
    {
        files.iter_mut().for_each(|file| file.has_failed = true);
        return Ok(());
    }
    let items = program.and_then(|program| generate(&program, settings, &unheard));
    if let Some(object) = items.and_then(|items| Object::of_items(&items).ok())
        && let [first, others @ ..] = files
    {
        first.product = Some(first.adopt(object));
        others.iter_mut().for_each(|file| file.product = Some(Vec::new()));
    }
    Ok(())
}
