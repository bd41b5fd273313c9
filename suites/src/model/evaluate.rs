//! What a case computes, by the rules of C. `None` stands for undefined behaviour, or for a run that is too long.

use super::syntax::*;

const MAX_STEPS: u32 = 6000;

/// A hash of the observed variables after each call and of the arrays at the end, as `print` has the program take it.
pub fn checksum(case: &Case) -> Option<u32> {
    let variables = case.variables.iter().map(|variable| variable.values[0]).collect();
    let arrays = case.arrays.iter().map(|array| array.values.clone()).collect();
    let mut machine = Machine { case, variables, arrays, pointers: Vec::new(), steps: 0 };
    let (mut sum, mut results) = (0u32, vec![0; case.variables.len()]);
    let mut observe = |ty: Type, value: i128| {
        for byte in &value.to_be_bytes()[16 - ty.bits as usize / 8..] {
            sum = sum.wrapping_mul(33).wrapping_add(u32::from(*byte));
        }
    };
    for call in 0..CALLS {
        for (value, variable) in machine.variables.iter_mut().zip(&case.variables) {
            match variable.storage {
                Storage::Parameter => *value = variable.values[call],
                Storage::Local => *value = variable.values[0],
                _ => {}
            }
        }
        machine.pointers = case.pointers.iter().map(|pointer| pointer.start).collect();
        if machine.block(&case.body)? == Flow::Next {
            results.clone_from(&machine.variables);
        }
        for (&value, variable) in results.iter().zip(&case.variables).filter(|(_, own)| own.is_observed) {
            observe(variable.observed_type(), value);
        }
    }
    for (values, array) in machine.arrays.iter().zip(&case.arrays) {
        values.iter().for_each(|&value| observe(array.ty, value));
    }
    Some(sum)
}

/// A constant expression must be defined even where it is never reached.
pub fn is_defined_constant(case: &Case, exp: &Exp) -> bool {
    Machine { case, variables: Vec::new(), arrays: Vec::new(), pointers: Vec::new(), steps: 0 }.value(exp).is_some()
}

impl Variable {
    pub fn observed_type(&self) -> Type {
        if self.storage == Storage::BitField { INT } else { self.ty }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

type Value = (Type, i128);

struct Machine<'a> {
    case: &'a Case,
    variables: Vec<i128>,
    arrays: Vec<Vec<i128>>,
    pointers: Vec<i128>,
    steps: u32,
}

impl Machine<'_> {
    fn block(&mut self, block: &Block) -> Option<Flow> {
        self.steps += 1 + block.len() as u32;
        (self.steps < MAX_STEPS).then_some(())?;
        for statement in block {
            match self.statement(statement)? {
                Flow::Next => {}
                jump => return Some(jump),
            }
        }
        Some(Flow::Next)
    }

    fn statement(&mut self, statement: &Statement) -> Option<Flow> {
        match statement {
            Statement::Assign(place, operator, exp) => {
                let value = self.value(exp)?;
                self.assign(place, operator, value)?;
            }
            &Statement::Advance(pointer, distance) => {
                self.pointers[pointer] += distance;
                let length = self.arrays[self.case.pointers[pointer].array].len() as i128;
                (0..=length).contains(&self.pointers[pointer]).then_some(())?;
            }
            Statement::If(test, yes, no) => {
                let chosen = if self.value(test)?.1 != 0 { yes } else { no };
                return self.block(chosen);
            }
            Statement::Loop(repetition) => return self.repeat(repetition),
            Statement::Switch(exp, cases, default) => {
                let (ty, value) = self.value(exp)?;
                let from_match = cases.iter().skip_while(|(label, _)| ty.promoted().wrap(*label) != value);
                for block in from_match.map(|(_, block)| block).chain([default]) {
                    match self.block(block)? {
                        Flow::Next => {}
                        Flow::Break => break,
                        jump => return Some(jump),
                    }
                }
            }
            Statement::Return => return Some(Flow::Return),
            Statement::Break => return Some(Flow::Break),
            Statement::Continue => return Some(Flow::Continue),
        }
        Some(Flow::Next)
    }

    fn repeat(&mut self, Loop { form, counter, first, relation, bound, step, body }: &Loop) -> Option<Flow> {
        let (counter, first) = (Place::Variable(*counter), self.value(first)?);
        self.assign(&counter, "", first)?;
        for round in 0.. {
            if round > 0 && *form != LoopForm::While {
                self.assign(&counter, "+", (INT, *step))?;
            }
            let (ty, &mut current) = self.locate(&counter)?;
            let goes_on =
                round == 0 && *form == LoopForm::Do || binary(relation, (ty, current), self.value(bound)?)?.1 != 0;
            if *form == LoopForm::While {
                self.assign(&counter, "+", (INT, *step))?;
            }
            match if goes_on { self.block(body)? } else { Flow::Break } {
                Flow::Break => break,
                Flow::Return => return Some(Flow::Return),
                Flow::Next | Flow::Continue => {}
            }
        }
        Some(Flow::Next)
    }

    fn assign(&mut self, place: &Place, operator: Operator, value: Value) -> Option<()> {
        let (ty, object) = self.locate(place)?;
        *object = ty.wrap(if operator.is_empty() { value.1 } else { binary(operator, (ty, *object), value)?.1 });
        Some(())
    }

    fn locate(&mut self, place: &Place) -> Option<(Type, &mut i128)> {
        let (array, index) = match place {
            &Place::Variable(number) => return Some((self.case.variables[number].ty, &mut self.variables[number])),
            Place::Element(array, index) => (*array, self.value(index)?.1),
            Place::Pointee(pointer, index) => {
                (self.case.pointers[*pointer].array, self.pointers[*pointer] + self.value(index)?.1)
            }
        };
        Some((self.case.arrays[array].ty, self.arrays[array].get_mut(usize::try_from(index).ok()?)?))
    }

    fn value(&mut self, exp: &Exp) -> Option<Value> {
        match exp {
            &Exp::Constant(ty, value) => Some((ty, value)),
            Exp::Read(place) => self.locate(place).map(|(ty, value)| (ty, *value)),
            Exp::Cast(ty, operand) | Exp::Folded(ty, operand) | Exp::Called(ty, operand) => {
                Some((*ty, ty.wrap(self.value(operand)?.1)))
            }
            Exp::Unary(operator, operand) => match (*operator, self.value(operand)?) {
                ("!", value) => binary("==", value, (INT, 0)),
                ("~", value) => binary("^", value, (INT, -1)),
                (_, value) => binary("-", (INT, 0), value),
            },
            Exp::Binary(operator, operands) => match (*operator, self.value(&operands[0])?) {
                ("&&", (_, 0)) => Some((INT, 0)),
                ("||", (_, left)) if left != 0 => Some((INT, 1)),
                ("&&" | "||", _) => binary("!=", self.value(&operands[1])?, (INT, 0)),
                (_, left) => binary(operator, left, self.value(&operands[1])?),
            },
            // Both arms have to be defined, which is simpler than finding the type of one that is not.
            Exp::Choice(operands) => {
                let [test, yes, no] = operands.each_ref().map(|operand| self.value(operand));
                let ty = yes?.0.common(no?.0);
                Some((ty, ty.wrap(if test?.1 != 0 { yes?.1 } else { no?.1 })))
            }
        }
    }
}

fn binary(operator: Operator, left: Value, right: Value) -> Option<Value> {
    let is_shift = matches!(operator, "<<" | ">>");
    let ty = if is_shift { left.0.promoted() } else { left.0.common(right.0) };
    let (a, b) = (ty.wrap(left.1), if is_shift { right.1 } else { ty.wrap(right.1) });
    let fitted = |exact: i128| (!ty.is_signed || ty.wrap(exact) == exact).then_some((ty, ty.wrap(exact)));
    let truth = |holds: bool| Some((INT, i128::from(holds)));
    match operator {
        "<<" | ">>" if !(0..i128::from(ty.bits)).contains(&b) => None,
        "<<" if a < 0 => None,
        "<<" => fitted(a << b),
        ">>" => fitted(a >> b),
        "+" => fitted(a + b),
        "-" => fitted(a - b),
        "*" => fitted(a.wrapping_mul(b)),
        "/" => fitted(a.checked_div(b)?),
        "%" => fitted(a.checked_div(b)?).and(fitted(a % b)),
        "&" => fitted(a & b),
        "|" => fitted(a | b),
        "^" => fitted(a ^ b),
        "==" => truth(a == b),
        "!=" => truth(a != b),
        "<" => truth(a < b),
        "<=" => truth(a <= b),
        ">" => truth(a > b),
        ">=" => truth(a >= b),
        _ => unreachable!("`{operator}` is no operator of the model"),
    }
}
