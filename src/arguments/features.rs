//! GCC's `-f` and `-m` flags. One that changes no program's meaning is accepted; any other is obeyed or refused.

use cc68k_asm::Reg;
use cc68k_front::Charset;

use crate::settings::{Settings, Stage};
use crate::{Error, Result};

/// These tune or report, with or without `no-`. A final `*` stands for any text.
const HARMLESS: &str = "
    aggressive-loop-optimizations align-* asynchronous-unwind-tables auto-inc-dec branch-count-reg caller-saves
    code-hoisting color-diagnostics combine-stack-adjustments conserve-stack cprop-registers crossjumping cse-* dce
    debug-* defer-pop diagnostics-* dollars-in-identifiers dse dwarf2-cfi-asm early-inlining eliminate-*
    expensive-optimizations fast-math fat-lto-objects finite-math-only forward-propagate fp-contract=* function-cse
    gcse* guess-branch-probability ident if-conversion* inline* ipa-* ira-* isolate-erroneous-* ivopts jump-tables
    loop-* lto-* math-errno max-errors=* merge-* message-length=* modulo-sched* move-loop-* omit-frame-pointer
    optimize-* partial-inlining pch-preprocess peel-loops peephole* permissive plt predictive-commoning random-seed=*
    ree rename-registers reorder-* rerun-* sched* show-column shrink-wrap* signed-zeros split-* ssa-* store-merging
    strength-reduce thread-jumps toplevel-reorder tracer trapping-math tree-* unit-at-a-time unroll*
    unsafe-math-optimizations unswitch-loops unwind-tables use-linker-plugin var-tracking* visibility=* web
    working-directory";

/// These ask for what cc68k does anyway.
const ALWAYS_SO: &str = "
    delete-null-pointer-checks no-delete-null-pointer-checks no-exceptions no-pic no-PIC no-pie no-PIE no-rtti
    no-stack-check no-stack-protector no-strict-overflow no-trapv no-wrapv signed-bitfields strict-overflow wrapv
    zero-initialized-in-bss";

const HARMLESS_FOR_TARGET: &str =
    "tune=* soft-float strict-align no-strict-align nobitfield no-bitfield no-rtd no-align-int";

fn is_among(name: &str, patterns: &str) -> bool {
    patterns
        .split_whitespace()
        .any(|pattern| pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start)))
}

/// Applies `-fFEATURE`.
pub fn apply(feature: &str, settings: &mut Settings) -> Result<()> {
    let (on, name) = feature.strip_prefix("no-").map_or((true, feature), |name| (false, name));
    let front = &mut settings.front;
    match name.split_once('=').unwrap_or((name, "")) {
        ("freestanding", "") => (front.freestanding, front.no_builtin) = (on, on),
        ("hosted", "") => (front.freestanding, front.no_builtin) = (!on, !on),
        ("builtin", "") => front.no_builtin = !on,
        _ if name.starts_with("builtin-") => front.no_builtin |= !on,
        ("strict-aliasing", "") => front.no_strict_aliasing = !on,
        ("common", "") => front.common = on,
        ("short-enums", "") => front.short_enums = on,
        ("ms-extensions", "") => front.ms_extensions = on,
        ("gnu89-inline", "") => front.gnu89_inline = on,
        ("leading-underscore", "") => front.leading_underscore = on,
        ("input-charset", charset) => front.input_charset = Some(named_charset(feature, charset, |_| true)?),
        ("exec-charset", charset) => {
            front.execution_charset = named_charset(feature, charset, Charset::suits_execution)?
        }
        ("signed-char", "") => settings.target.char_is_signed = on,
        ("unsigned-char", "") => settings.target.char_is_signed = !on,
        ("function-sections", "") => settings.names_function_sections = on,
        ("data-sections", "") => settings.names_data_sections = on,
        ("verbose-asm", "") => settings.explains_code = on,
        ("lto" | "whole-program", _) => settings.joins_files = Some(on),
        _ if let Some(register) = kept_register(feature, "fixed-") => settings.fixed_registers.push(register),
        _ if let Some(register) = kept_register(feature, "call-used-") => settings.call_used_registers.push(register),
        ("syntax-only", "") if on => settings.stage = Stage::Check,
        _ if is_among(name, HARMLESS) || is_among(feature, ALWAYS_SO) => {}
        _ => return Err(Error::new(format_args!("the flag `-f{feature}` is not supported"))),
    }
    Ok(())
}

/// The register in a flag such as `fixed-a5`, if it is one that a call must otherwise keep.
fn kept_register(feature: &str, prefix: &str) -> Option<Reg> {
    let register = Reg::from_name(feature.strip_prefix(prefix)?.trim_start_matches('%'))?;
    ((Reg::D2..=Reg::D7).contains(&register) || (Reg::A2..=Reg::A5).contains(&register)).then_some(register)
}

fn named_charset(feature: &str, name: &str, suits: fn(Charset) -> bool) -> Result<Charset> {
    let charset = Charset::named(name).filter(|&charset| suits(charset));
    charset.ok_or_else(|| Error::new(format_args!("the character set in `-f{feature}` is not supported")))
}

/// Applies `-mFEATURE`. This replaces the target, so it comes before the `-f` flags that adjust it.
pub fn apply_to_target(feature: &str, settings: &mut Settings) -> Result<()> {
    let processor = feature.trim_start_matches("cpu=").trim_start_matches("arch=");
    match feature {
        "short" | "no-short" | "noshort" => settings.target = cc68k_back::target(feature == "short"),
        _ if is_among(processor, "68000 c68000 68008 68010") => settings.is_68020 = false,
        _ if is_among(processor, "68020 c68020 68030 68040 68020-40") => settings.is_68020 = true,
        _ if is_among(feature, HARMLESS_FOR_TARGET) => {}
        _ => return Err(Error::new(format_args!("the flag `-m{feature}` is not supported"))),
    }
    Ok(())
}
