//! What the input says about a puzzle in words: its box, its symbols, or rules that we lack.
//!
//! Words beside a grid, columns of a table and keys of JSON all come through [`Remarks::learn`], so
//! a spelling that works in one works in all.

use std::borrow::Cow;

use super::record::{Cause, excerpt};
use super::{clean::pattern, names::is_among, token::side_of};
use crate::{format::alphabet::Alphabet, grid::Shape};

const RULES: &str = "cage cages killer killercage killercages regions jigsaw irregular \
    extraregion extraregions diagonal diagonals antidiagonal antiknight antiking nonconsecutive \
    disjointgroups thermo thermos thermometer thermometers arrows kropki sandwich sandwichsum \
    littlekillersum palindrome renban whispers betweenline regionsumline entropicline windoku \
    inequalities sudokux xsudoku hyper variant variants";
/// Rules whose names could as well be those of statistics, and so count only with a list of cells.
const LISTED_RULES: &str = "region arrow difference ratio xv quadruple clone odd even minimum \
    maximum negative line dots sums";
/// Keys whose value may name a rule.
const DESCRIPTIONS: &str = "type kind mode rule rules ruleset constraint constraints puzzletype";

/// Values that say that there is nothing special.
const NOTHING: &str = "null none nan na n/a false no off 0 - [] {} classic standard normal regular \
    plain vanilla default basic traditional sudoku";

/// What a key is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic {
    Box,
    /// The box's rows (0) or columns (1).
    BoxSide(usize),
    Symbols,
    Candidates,
    Rule,
    ListedRule,
    Description,
}

impl Topic {
    pub fn of(key: &str) -> Option<Self> {
        let letters = key.chars().filter(char::is_ascii_alphanumeric).take(24);
        let key: String = letters.map(|letter| letter.to_ascii_lowercase()).collect();
        let of_box = ["box", "block", "subgrid"].iter().find_map(|name| key.strip_prefix(name));
        Some(match (of_box, &*key) {
            (Some("size" | "shape" | "dims" | "dimensions"), _) | (_, "box" | "boxes") => Self::Box,
            (Some("rows" | "height" | "h"), _) => Self::BoxSide(0),
            (Some("columns" | "cols" | "width" | "w"), _) => Self::BoxSide(1),
            (_, "symbols") => Self::Symbols,
            (_, "cells") => Self::Candidates,
            _ if is_among(key.trim_start_matches("is").trim_start_matches("has"), RULES) => {
                Self::Rule
            }
            _ if is_among(&key, LISTED_RULES) => Self::ListedRule,
            _ if is_among(&key, DESCRIPTIONS) => Self::Description,
            _ => return None,
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Remarks {
    /// The rows and the columns of a box.
    pub box_sides: [Option<usize>; 2],
    pub alphabet: Option<Alphabet>,
    pub candidates: bool,
    /// Why the puzzle cannot be solved as it is meant.
    pub objection: Option<Box<Cause>>,
}

impl Remarks {
    /// The remarks in `line`, such as `box=3x2` or `Variant: killer`, and the line without them.
    pub fn split_off(line: &str) -> (Cow<'_, str>, Self) {
        let may_have_any = line.contains(['=', ':']) || line.contains("ox ");
        let mut words = line.split(|c: char| !c.is_ascii_alphanumeric() && !"_+-".contains(c));
        let is_key = |word: &&str| word.len() <= 24 && Topic::of(word).is_some();
        let Some(first) = may_have_any.then(|| words.find(is_key)).flatten() else {
            return (line.into(), Self::default());
        };
        let pair = pattern!(
            r#"(?i)\b((?:box )?[a-z][\w+-]{1,24})["']? ?([=:] *| )"#
            r#"["']?([\[(]?\d+ ?(?:[x×*,/]|by) ?\d+\b[\])]?|\[\s*\]|[^\s,;"']*)["']?"#
        );
        let (mut text, mut remarks, mut kept) = (String::new(), Self::default(), 0);
        let mut from = first.as_ptr().addr() - line.as_ptr().addr();
        while let Some(found) = pair.captures_at(line, from) {
            let (whole, [key, sign, value]) = found.extract();
            let start = found.get(0).map_or(0, |whole| whole.start());
            let (before, has_number) = (remarks.clone(), value.contains(char::is_numeric));
            match (Topic::of(key), sign.trim()) {
                (Some(Topic::Box), "") if has_number && value.contains(['x', '×']) => {
                    remarks.learn_box(Topic::Box, value)
                }
                (None, _) | (_, "") => {}
                // Prose may speak of a box.
                (Some(Topic::Box), ":") if start > 1 && !has_number => {}
                // The list is on the lines below.
                (Some(Topic::Rule), ":") if value.is_empty() => remarks.object(key),
                (Some(topic), _) => remarks.learn(topic, key, value),
            }
            from = start + key.len();
            if remarks != before && remarks.objection.is_none() {
                text += line[kept..start].trim_end_matches([' ', '\t', ',', ';', '-']);
                [from, kept] = [start + whole.len(); 2];
            }
        }
        ((text + &line[kept..]).into(), remarks)
    }

    pub fn learn(&mut self, topic: Topic, key: &str, value: &str) {
        let value = value.trim_matches([' ', '"', '\'']);
        let is_listed = value.starts_with(['[', '{']) && value.contains(char::is_alphanumeric);
        match topic {
            Topic::Symbols => self.alphabet = Alphabet::from_name(value).or(self.alphabet),
            Topic::Candidates => self.candidates |= value == "candidates",
            _ if value.split_terminator([' ', '_']).all(|word| is_among(word, NOTHING)) => {}
            Topic::Box | Topic::BoxSide(_) => self.learn_box(topic, value),
            Topic::Rule if let Some(shape) = boxes_in_map(value) => {
                self.box_sides = [shape.box_rows(), shape.box_columns()].map(Some)
            }
            Topic::Rule | Topic::ListedRule if is_listed => self.object(key),
            Topic::Description if is_listed && value.contains("cells") => self.object(key),
            Topic::Rule if pattern!(r"^(\d+x\d+|[\[\]{}, ]+)$").is_match(value) => {}
            Topic::Rule => self.object(if is_among(key, "variant variants") { value } else { key }),
            Topic::Description => variant_in(value).into_iter().for_each(|rule| self.object(rule)),
            Topic::ListedRule => {}
        }
    }

    fn learn_box(&mut self, topic: Topic, value: &str) {
        let numbers = value.split(|c: char| !c.is_ascii_digit() && c != '.');
        let numbers = numbers.filter_map(|number| number.trim_end_matches(".0").parse().ok());
        let is_wide_first = value.len() > 6 && pattern!(r"(?i)^[^hr]*\b(w|col)").is_match(value);
        match (topic, &numbers.take(3).collect::<Vec<usize>>()[..]) {
            (Topic::BoxSide(index), &[length]) => self.box_sides[index] = Some(length),
            (Topic::Box, &[order]) => self.box_sides = [Some(order); 2],
            (Topic::Box, &[wide, high]) if is_wide_first => self.box_sides = [high, wide].map(Some),
            (Topic::Box, &[rows, columns]) => self.box_sides = [rows, columns].map(Some),
            _ => self.objection = Some(Cause::UnreadBox(excerpt(value)).into()),
        }
    }

    fn object(&mut self, rule: &str) {
        self.objection.get_or_insert_with(|| Cause::OtherRule(excerpt(rule)).into());
    }

    /// These remarks, with `others` filling in what they leave open.
    pub fn or(&self, others: &Self) -> Self {
        Self {
            box_sides: [0, 1].map(|index| self.box_sides[index].or(others.box_sides[index])),
            alphabet: self.alphabet.or(others.alphabet),
            candidates: self.candidates || others.candidates,
            objection: self.objection.as_ref().or(others.objection.as_ref()).cloned(),
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The box, if both of its sides are stated.
    pub fn shape(&self) -> Option<Shape> {
        Shape::new(self.box_sides[0]?, self.box_sides[1]?).ok()
    }

    /// The box that they state for a grid of this side, or why the grid cannot be taken.
    pub fn shape_for(&self, side: usize) -> Result<Option<Shape>, Cause> {
        let other = |length| side.checked_div(length).unwrap_or(0);
        let (rows, columns) = match self.box_sides {
            _ if let Some(cause) = &self.objection => return Err(Cause::clone(cause)),
            [Some(rows), Some(columns)] if rows != side || columns != side => (rows, columns),
            [Some(rows), None] => (rows, other(rows)),
            [None, Some(columns)] => (other(columns), columns),
            // Nothing, or the count of the boxes or of their cells.
            _ => return Ok(None),
        };
        let shape = Shape::new(rows, columns).ok().filter(|shape| shape.side() == side);
        shape.map(Some).ok_or(Cause::OtherSide { rows, columns, side })
    }

    /// Whether a puzzle that was read with this shape would have been read otherwise under them.
    pub fn would_change(&self, shape: Shape) -> bool {
        self.shape_for(shape.side()).map_or(true, |stated| stated.is_some_and(|s| s != shape))
    }
}

/// The word in a description that names a variant of Sudoku.
fn variant_in(description: &str) -> Option<&str> {
    let variants = pattern!(
        r"(?i)killer|cage|diagonal|jigsaw|irregular|knight|anti.?king|thermo|arrow|kropki|"
        r"sandwich|windoku|hyper|samurai|consecutive|renban|whisper|^x$|sudoku.?x\b|\bx.?sudoku"
    );
    variants.find(description).map(|found| found.as_str())
}

/// The shape whose boxes these are, if `regions` gives each cell the number of an ordinary box.
fn boxes_in_map(regions: &str) -> Option<Shape> {
    let numbers = regions.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
    let numbers: Vec<usize> = numbers.take(1 << 13).collect();
    let side = side_of(numbers.len())?;
    Shape::all_with_side(side).find(|shape| {
        let (high, wide) = (shape.box_rows(), shape.box_columns());
        let box_of = |at: usize| at / side / high * high + at % side / wide;
        (0..side * side).all(|at| numbers[at].checked_sub(numbers[0]) == Some(box_of(at)))
    })
}
