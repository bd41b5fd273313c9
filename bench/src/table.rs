//! A Markdown table that is printed row by row, as its figures arrive.

pub struct Table {
    widths: Vec<usize>,
    markdown: String,
}

impl Table {
    /// The first column is `first_width` wide and flush left. The others hold numbers.
    pub fn new(title: &str, first_width: usize, headings: &[&str]) -> Table {
        const NUMBER_WIDTH: usize = 11;
        let others = headings[1..].iter().map(|heading| heading.len().max(NUMBER_WIDTH));
        let mut table = Table { widths: [first_width].into_iter().chain(others).collect(), markdown: String::new() };
        table.line(format!("## {title}\n"));
        table.row(headings[0], &headings[1..]);
        let rules: Vec<_> = table.widths[1..].iter().map(|width| format!("{:->width$}", ':')).collect();
        table.row(&"-".repeat(first_width), &rules);
        table
    }

    pub fn row(&mut self, first: &str, others: &[impl AsRef<str>]) {
        let cells = others.iter().zip(&self.widths[1..]).map(|(cell, width)| format!(" {:>width$} |", cell.as_ref()));
        self.line(format!("| {first:width$} |{}", cells.collect::<String>(), width = self.widths[0]));
    }

    fn line(&mut self, line: String) {
        println!("{line}");
        self.markdown += &(line + "\n");
    }

    pub fn finish(self) -> String {
        println!();
        self.markdown
    }
}

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}

pub fn ratio(ratio: f64) -> String {
    format!("{ratio:.3}")
}
