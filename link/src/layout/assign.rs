//! Decides which output section takes each input section, and in what order.

use crate::input::{Class, Section};
use crate::lossy;
use crate::program::{Id, Program};
use crate::script::{Action, Command, Content, Order, Output, Script, Selector};
use std::cmp::Reverse;

/// The script's commands, with each selector's sections filled in, and with output sections added for the rest.
pub(super) fn assign_sections(program: &Program, script: &Script) -> Result<Vec<Command>, String> {
    let mut commands = script.commands.clone();
    let mut selectors: Vec<_> = commands.iter_mut().filter_map(Command::output_mut).flat_map(selectors_mut).collect();
    let mut orphans = Vec::new();
    for (id, section) in program.sections().filter(|(_, section)| section.is_live) {
        if section.is_thread_local() {
            return Err(format!("{} is thread-local", program.objects[id.object].describe(id.index, 0)));
        }
        match section.selector {
            Some(index) => selectors[index].taken.push(id),
            None => orphans.push(id),
        }
    }
    for selector in selectors {
        sort(program, selector);
    }
    for id in orphans {
        adopt(program, &mut commands, id);
    }
    commands.retain(|command| !command.output().is_some_and(Output::discards));
    Ok(commands)
}

fn selectors_mut(output: &mut Output) -> impl Iterator<Item = &mut Selector> {
    output.contents.iter_mut().filter_map(|content| if let Content::Inputs(it) = content { Some(it) } else { None })
}

pub(super) fn inputs(output: &Output) -> impl Iterator<Item = Id> {
    output.selectors().flat_map(|selector| selector.taken.iter().copied())
}

fn sort(program: &Program, selector: &mut Selector) {
    match selector.order {
        Order::AsGiven => {}
        Order::File => selector.taken.sort_by_key(|id| &program.objects[id.object].name),
        Order::Name => selector.taken.sort_by_key(|&id| program.section(id).name),
        Order::Alignment => selector.taken.sort_by_key(|&id| Reverse(program.section(id).alignment)),
        Order::Priority => selector.taken.sort_by_key(|&id| priority(program.section(id))),
    }
}

/// `.init_array.N` has priority N, the older `.ctors.N` counts down from 65535, and a part without a number is last.
fn priority(section: &Section) -> u32 {
    let suffix = section.name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
    match lossy(suffix).parse::<u16>() {
        Ok(number) if section.runs_backwards() => (u16::MAX - number).into(),
        Ok(number) => number.into(),
        Err(_) => u32::MAX,
    }
}

/// A section that no selector takes joins the output section of its name, which is made if need be.
fn adopt(program: &Program, commands: &mut Vec<Command>, id: Id) {
    let section = program.section(id);
    let name = lossy(section.name);
    let mut selector = Selector::default();
    selector.taken.push(id);
    if let Some(output) = commands.iter_mut().filter_map(Command::output_mut).find(|output| output.name == name) {
        return output.contents.push(Content::Inputs(selector));
    }
    let origin = program.objects[id.object].name.clone();
    let mut output =
        Output { name: name.into(), contents: vec![Content::Inputs(selector)], origin, ..Output::default() };
    let mut place = commands.len();
    if let Some((index, neighbour)) = neighbour(program, commands, section.class()) {
        output.region = neighbour.region.clone();
        // As in GNU ld, the symbols that follow the neighbour mark its end, until the script moves the dot.
        let marks_end = |command: &&Command| matches!(command, Command::Statement(it) if it.action != Action::MoveDot);
        place = index + 1 + commands[index + 1..].iter().take_while(marks_end).count();
    }
    commands.insert(place, Command::Output(Box::new(output)));
}

/// The last output section of the class, or else of the nearest class before it.
fn neighbour<'c>(program: &Program, commands: &'c [Command], class: Class) -> Option<(usize, &'c Output)> {
    let outputs = commands.iter().enumerate().filter_map(|(index, command)| Some((index, command.output()?)));
    let classified = outputs.filter_map(|(index, output)| Some((class_of(program, output)?, index, output)));
    let earlier = classified.filter(|&(own, ..)| own <= class && class != Class::Debug);
    earlier.max_by_key(|&(own, index, _)| (own, index)).map(|(_, index, output)| (index, output))
}

fn class_of(program: &Program, output: &Output) -> Option<Class> {
    match output.name.as_str() {
        _ if output.discards() => None,
        ".text" => Some(Class::Code),
        ".rodata" => Some(Class::ReadOnly),
        ".data" => Some(Class::Data),
        ".bss" => Some(Class::Zero),
        _ if output.is_no_load || output.address.is_some() => None,
        _ => inputs(output).map(|id| program.section(id).class()).min(),
    }
}
