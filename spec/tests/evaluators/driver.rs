//! Compiled by `main.rs` beside the evaluators that it generates.

mod calculator {
    include!("calculator.rs");
}
mod machine {
    include!("machine.rs");
}

use calculator::{Calculator, Terminal};
use machine::{Exp, ExpKind, ExpNode, Machine, Op};

#[derive(Clone, Copy)]
struct Token {
    terminal: Terminal,
    at: usize,
    value: i64,
    name: char,
}

fn reversed(tokens: &[Token]) -> &'static [Token] {
    let end = Token { terminal: Terminal::End, ..tokens[0] };
    Vec::from_iter(tokens.iter().rev().copied().chain([end])).leak()
}

fn calculate(text: &str) -> (Vec<i64>, Vec<String>) {
    let token = |(at, name): (usize, char)| {
        let terminal = match name {
            '0'..='9' => Terminal::NUMBER,
            'a'..='z' => Terminal::NAME,
            _ => Terminal::spelled(&name.to_string()).unwrap_or(Terminal::End),
        };
        Token { terminal, at, name, value: name.to_digit(10).unwrap_or(0).into() }
    };
    let tokens: Vec<_> = text.chars().chain(['$']).enumerate().map(token).collect();
    let mut calculator = Calculator::new(&tokens, 20, Default::default());
    let values = calculator.lines().unwrap_or_default();
    (values, calculator.reports().iter().map(|report| format!("{}: {}", report.at, report.message)).collect())
}

fn keep(node: ExpNode<'_>) -> Exp<'_> {
    Box::leak(Box::new(node))
}

#[derive(Default)]
struct Code(Vec<(&'static str, i64)>);

impl Code {
    fn push(&mut self, item: (&'static str, i64), _rule: &str) {
        self.0.push(item);
    }

    fn charge(&mut self, _cost: u32) -> bool {
        false
    }

    fn begin_trial(&mut self) -> usize {
        self.0.len()
    }

    fn end_trial(&mut self, start: usize) -> Option<u32> {
        Some(self.0.drain(start..).map(|(op, _)| if op == "times" { 3 } else { 1 }).sum())
    }
}

fn main() {
    assert_eq!(calculate("9-2-3;1+(4-a);#;"), (vec![4, -5, 2], vec![]));
    assert_eq!(calculate("[9+9,4+8];[5,3,4]!;").0, [6, 3]);
    assert_eq!(
        calculate("x:y:x:z;"),
        (vec![0, 0, -1, 0], vec!["4: `x` is defined twice".into(), "6: `z` is no digit".into()])
    );
    assert_eq!(
        calculate("(1+;2);7;"),
        (vec![-2, 7], vec!["3: expected a number, a name, `(` or `[`, found `;`".into()])
    );
    assert_eq!(calculate("<1-)2+3(;7;"), (vec![4, 7], vec![]));
    assert!(calculate("<12;7;").1.iter().any(|report| report.ends_with("this cannot be read backwards")));
    assert_eq!(calculate(")1;").0, [-2, 1]);
    assert_eq!(calculate(&"(".repeat(99)).1, ["9: the input is nested too deeply"]);

    let node = |kind| keep(ExpNode::new(kind));
    let (input, constant) = (node(ExpKind::Input), |n| node(ExpKind::Const(n)));
    let product = |a, b| node(ExpKind::Binary(Op::Mul, a, b));
    let mut machine = Machine::new(Code::default());
    let twice = node(ExpKind::Binary(Op::Add, input, node(ExpKind::Input)));
    assert_eq!(machine.simplify(product(constant(1), twice)), product(input, constant(2)));
    machine.exp(product(constant(16), product(input, constant(4)))).unwrap();
    assert_eq!(machine.code.0, [("shift", 1), ("shift", 1), ("times", 16)]);
}
