//! A step as an English sentence: the technique, what was seen, and what follows.

use std::fmt::{self, Display};

use super::{House, Step, Technique};
use crate::grid::Position;

impl Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut name = self.technique().to_string();
        name[..1].make_ascii_uppercase();
        write!(f, "{name}: {}", observation(self))?;
        if !self.eliminations().is_empty() {
            write!(f, ", so {}", consequence(self.eliminations()))?;
        }
        f.write_str(".")
    }
}

fn observation(step: &Step) -> String {
    let (cells, numbers) = (list(step.cells(), "and"), list(step.numbers(), "and"));
    let (bases, covers) = step.houses().split_at(step.houses().len().div_ceil(2));
    let (base, cover) = (houses(bases), houses(covers));
    match step.technique() {
        Technique::NakedSingle => format!("{cells} is {numbers}, its only candidate"),
        Technique::HiddenSingle => {
            format!("{cells} is {numbers}, which has no other place in {base}")
        }
        Technique::LockedCandidates | Technique::XWing | Technique::Swordfish => {
            format!("in {base}, {numbers} fits only in {cover} ({cells})")
        }
        Technique::NakedPair | Technique::NakedTriple => {
            format!("in {base}, {cells} must hold {numbers} between them")
        }
        Technique::HiddenPair | Technique::HiddenTriple => {
            format!("in {base}, {numbers} fit only in {cells}")
        }
        Technique::XyWing => {
            let (pivot, wings) = (step.cells()[0], list(&step.cells()[1..], "or"));
            let (_, forced) = step.eliminations()[0];
            let choices: Vec<_> = step.numbers().iter().filter(|&&n| n != forced).collect();
            format!("whether {pivot} is {}, {wings} must be {forced}", list(&choices, "or"))
        }
    }
}

/// Cells that lose the same numbers share a clause: `r1c1 and r1c2 cannot be 3 or 4`.
fn consequence(eliminations: &[(Position, u8)]) -> String {
    let mut groups: Vec<(Vec<u8>, Vec<Position>)> = Vec::new();
    for of_cell in eliminations.chunk_by(|a, b| a.0 == b.0) {
        let (cell, _) = of_cell[0];
        let numbers: Vec<u8> = of_cell.iter().map(|&(_, number)| number).collect();
        match groups.iter_mut().find(|(lost, _)| *lost == numbers) {
            Some((_, cells)) => cells.push(cell),
            None => groups.push((numbers, vec![cell])),
        }
    }
    let clauses = groups.iter().map(|(numbers, cells)| {
        format!("{} cannot be {}", list(cells, "and"), list(numbers, "or"))
    });
    clauses.collect::<Vec<_>>().join("; ")
}

/// Houses of one kind: `box 5`, `rows 2 and 7`.
fn houses(houses: &[House]) -> String {
    match houses {
        [first, _, ..] => {
            let numbers: Vec<_> = houses.iter().map(|house| house.kind_and_number().1).collect();
            format!("{}s {}", first.kind_and_number().0, list(&numbers, "and"))
        }
        _ => list(houses, "and"),
    }
}

/// `a`, `a and b`, `a, b and c`.
fn list(items: &[impl Display], conjunction: &str) -> String {
    let words: Vec<_> = items.iter().map(ToString::to_string).collect();
    match words.as_slice() {
        [most @ .., last] if !most.is_empty() => {
            format!("{} {conjunction} {last}", most.join(", "))
        }
        _ => words.concat(),
    }
}
