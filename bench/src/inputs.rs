//! Text, a picture and a sound for the programs to read. Integer arithmetic makes them the same on every host.

struct Random(u64);

impl Random {
    fn new() -> Random {
        Random(68000)
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    /// Early choices come up far more often than late ones, as words do.
    fn pick<'a>(&mut self, choices: &'a str) -> &'a str {
        let choices: Vec<_> = choices.split_whitespace().collect();
        let limit = 1 + self.below(choices.len());
        choices[self.below(limit)]
    }
}

pub fn seed() -> Vec<u8> {
    b"m68k".to_vec()
}

/// Sentences of a made-up adventure.
pub fn text(length: usize) -> Vec<u8> {
    const NOUNS: &str = "dragon castle treasure knight river forest sword door tower king road village stone wizard \
        bridge horse lantern mountain key cave ship garden merchant shield window island well map crown cellar";
    const ADJECTIVES: &str = "old dark small golden quiet broken hidden cold tall narrow hungry distant wooden pale";
    const VERBS: &str = "finds sees guards opens leaves follows carries crosses loses watches remembers builds hides";
    const LINKS: &str = "in near under behind beyond with before without beside across";
    const SYLLABLES: &str = "an dor el mir ka thu ri gol ven sa bra lin os tek um";
    let random = &mut Random::new();
    let thing = |random: &mut Random| match random.below(8) {
        0 => (0..2 + random.below(2)).map(|_| random.pick(SYLLABLES)).collect(),
        1 => format!("{} {}s", 2 + random.below(500), random.pick(NOUNS)),
        2..5 => format!("{} {}", random.pick("the a every that"), random.pick(NOUNS)),
        _ => format!("the {} {}", random.pick(ADJECTIVES), random.pick(NOUNS)),
    };
    let mut text = String::new();
    while text.len() < length {
        let mut sentence = format!("{} {} {}", thing(random), random.pick(VERBS), thing(random));
        for _ in 0..random.below(3) {
            sentence += &format!(" {} {}", random.pick(LINKS), thing(random));
        }
        sentence[..1].make_ascii_uppercase();
        text += &sentence;
        text += [". ", ". ", "! ", ".\n"][random.below(4)];
    }
    text.as_bytes()[..length].to_vec()
}

/// A game's backdrop of 160 by 100 grey bytes: a graded sky, a sun, grainy hills and a brick wall.
pub fn picture() -> Vec<u8> {
    let mut random = Random::new();
    let mut shade = |x: i32, y: i32| match y {
        72.. if y % 8 == 0 || (x + y / 8 * 8) % 16 == 0 => 40,
        72.. => 150 + x % 8 * 4,
        _ if y > 40 + (x % 64 - 32).abs() / 2 => 70 + y / 2 + random.below(24) as i32,
        _ if (x - 120).pow(2) + (y - 18).pow(2) < 150 => 250,
        _ => 130 + 2 * y,
    };
    (0..160 * 100).map(|index| shade(index % 160, index / 160) as u8).collect()
}

/// A low chord with a little noise, in signed bytes.
pub fn sound() -> Vec<u8> {
    let mut random = Random::new();
    let tone = |time: i32, period: i32, amplitude: i32| {
        let phase = time % period * 512 / period - 256;
        phase * (256 - phase.abs()) * amplitude / (128 * 128)
    };
    let chord = |time| tone(time, 100, 55) + tone(time, 67, 35) + tone(time, 40, 20);
    (0..8000).map(|time| (chord(time) + random.below(7) as i32 - 3) as u8).collect()
}
