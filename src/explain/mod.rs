//! The page of `cc68k explain`: source, trees and assembly side by side, in one file that needs nothing else.

use cc68k_back::{Explanation, ListedLine, Visit};
use cc68k_front::Sources;

/// A subtree has a row of its own, so a long row loses nothing by being cut.
const LONGEST_ROW: usize = 160;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\0', "\u{fffd}")
}

pub fn page(file: &str, sources: &Sources, functions: &[Explanation]) -> String {
    let lines = sources.text_of(file).lines().zip(1..);
    let source: String =
        lines.map(|(text, line)| format!("<div data-line=\"{line}\"><i>{line}</i>{}</div>", escaped(text))).collect();
    let (mut trees, mut assembly) = (String::new(), String::new());
    for (index, Explanation { function, visits, lines }) in functions.iter().enumerate() {
        let heading = format!("<h3>{}</h3>", escaped(function));
        trees += &heading;
        assembly += &heading;
        for visit in visits {
            trees += &row(index, visit, sources.locate(visit.at).filter(|it| it.file == file).map_or(0, |it| it.line));
        }
        for ListedLine { text, cycles, visit } in lines {
            let visit = visit.map(|number| format!(" data-visit=\"v{index}-{number}\"")).unwrap_or_default();
            assembly += &format!(
                "<div{visit}><i>{}</i>{}</div>",
                cycles.map(|it| it.to_string()).unwrap_or_default(),
                escaped(text)
            );
        }
    }
    // Each hole is filled once, so that text which looks like a hole stays text.
    let fillings = [escaped(file), source, trees, assembly, String::new()];
    include_str!("page.html").split("{{}}").zip(fillings).map(|(fixed, filling)| fixed.to_owned() + &filling).collect()
}

fn row(function: usize, visit: &Visit, line: u32) -> String {
    let Visit { number, depth, inherited, synthesized, rules, .. } = visit;
    let ((_, tree), given) = (&inherited[0], &inherited[1..]);
    let attributes = given.iter().map(|it| ("↓", it)).chain(synthesized.iter().map(|it| ("↑", it)));
    let attributes: String = attributes
        .map(|(arrow, (name, value))| format!("<dt>{arrow} {}</dt><dd>{}</dd>", name.to_uppercase(), escaped(value)))
        .collect();
    let rules: String =
        rules.iter().map(|(place, text)| format!("<b>{place}</b><pre>{}</pre>", escaped(text))).collect();
    let tree: String = tree.chars().take(LONGEST_ROW).collect();
    format!(
        "<div id=\"v{function}-{number}\" data-line=\"{line}\" data-depth=\"{depth}\" tabindex=\"0\">{}{}\
         <template><dl>{attributes}</dl><article>{rules}</article></template></div>",
        "  ".repeat(*depth),
        escaped(&tree)
    )
}
