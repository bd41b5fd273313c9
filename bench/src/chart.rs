//! An SVG bar chart of cc68k's cycles as a share of the peer's.

const WIDTH: f64 = 720.0;
const LEFT: f64 = 90.0;
const RIGHT: f64 = 50.0;
const TOP: f64 = 56.0;
const ROW: f64 = 20.0;

pub fn draw(mut ratios: Vec<(&str, f64)>) -> String {
    ratios.sort_by(|a, b| a.1.total_cmp(&b.1));
    let scale = (WIDTH - LEFT - RIGHT) / ratios.iter().map(|(_, ratio)| *ratio).fold(1.0, f64::max);
    let (parity, bottom) = (LEFT + scale, TOP + ROW * ratios.len() as f64);
    let bars = ratios.iter().enumerate().map(|(row, (name, ratio))| {
        let (top, length) = (TOP + ROW * row as f64, ratio * scale);
        let (baseline, name_end, figure) = (top + 12.0, LEFT - 8.0, LEFT + length - 6.0);
        let colour = if *ratio <= 1.0 { "#2b6cb0" } else { "#c05621" };
        format!(
            r#"<text x="{name_end}" y="{baseline}" text-anchor="end">{name}</text>
<rect x="{LEFT}" y="{top}" width="{length:.1}" height="16" fill="{colour}"/>
<text x="{figure:.1}" y="{baseline}" text-anchor="end" fill="white">{ratio:.2}</text>
"#
        )
    });
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="{LEFT}" y="22" font-size="14">Cycles of cc68k -O2 against GCC's best (shorter is faster)</text>
<text x="{parity:.1}" y="44" text-anchor="middle">GCC = 1</text>
<path d="M{parity:.1} 48V{bottom}" stroke="black" stroke-dasharray="3"/>
{bars}</svg>
"#,
        height = bottom + 10.0,
        bars = bars.collect::<String>(),
    )
}
