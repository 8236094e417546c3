//! The reader's invariant on seeded mixes of layouts: each puzzle comes back right or is reported
//! on its own lines, and no neighbour shifts.

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng, seq::IndexedRandom, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::*;

/// A puzzle as rows of cells, and its solution on a line.
struct Specimen {
    rows: Vec<Vec<String>>,
    solution: String,
}

/// Writes a specimen in one layout.
type Penman = fn(&Specimen) -> String;

impl Specimen {
    fn each_row(&self, between: &str, line: impl Fn(usize, String) -> String) -> Vec<String> {
        (1..).zip(&self.rows).map(|(number, row)| line(number, row.join(between))).collect()
    }

    fn joined(&self, cells: &str, rows: &str) -> String {
        self.each_row(cells, |_, row| row).join(rows)
    }

    fn quoted(&self) -> String {
        format!("[[\"{}\"]]", self.joined("\",\"", "\"],\n[\""))
    }

    fn drawn(&self) -> String {
        let boxed = |row: &Vec<String>| {
            let boxes = row.chunks(self.rows.len().isqrt().max(2)).map(|cells| cells.join(" "));
            format!("| {} |", boxes.collect::<Vec<_>>().join(" | "))
        };
        let rows: Vec<_> = self.rows.iter().map(boxed).collect();
        format!("+---+---+\n{}\n+---+---+", rows.join("\n"))
    }
}

const PENMEN: [Penman; 18] = [
    |it| it.joined("", ""),
    |it| format!("a17 {} 7.2", it.joined("", "")),
    |it| format!("{},{}", it.joined("", ""), it.solution),
    |it| it.joined("", "/"),
    |it| it.joined(",", ","),
    |it| it.joined("", "\n"),
    |it| it.joined(" ", "\n"),
    |it| it.joined(",", "\n"),
    |it| it.joined("\t", "\n"),
    |it| it.each_row(" ", |number, row| format!("Row {number}: {row}")).join("\n"),
    |it| format!("board = [\n  [{}]\n]", it.joined(", ", "],\n  [")),
    |it| it.each_row(" | ", |_, row| format!("| {row} |")).join("\n"),
    |it| format!("<table>\n<tr><td>{}</table>", it.joined("<td>", "\n<tr><td>")),
    |it| format!("{{\"puzzle\":\"{}\",\"solution\":\"{}\"}}", it.joined("", ""), it.solution),
    |it| format!("{{\"grid\":{}}}", it.quoted()),
    |it| format!("<game data=\"{}\"/>", it.joined("", "")),
    |it| format!("id,puzzle,solution\n7,{},{}", it.joined("", ""), it.solution),
    |it| if it.rows.len() < 8 { it.joined(" ", "\n") } else { it.drawn() },
];

/// A shuffled solution, with about two cells in five given and every symbol among them.
fn random_puzzle(shape: Shape, rng: &mut ChaCha8Rng) -> (Grid, Grid) {
    let side = shape.side();
    let mut order = |group: usize| {
        let mut groups: Vec<Vec<_>> =
            Vec::from_iter(0..side).chunks(group).map(Vec::from).collect();
        groups.iter_mut().for_each(|group| group.shuffle(rng));
        groups.shuffle(rng);
        groups.concat()
    };
    let (rows, columns, symbols) =
        (order(shape.box_rows()), order(shape.box_columns()), order(side));
    let base = solved(shape);
    let number = |at: usize| base.numbers()[rows[at / side] * side + columns[at % side]];
    let full: Vec<u8> =
        (0..side * side).map(|at| symbols[usize::from(number(at)) - 1] as u8 + 1).collect();
    loop {
        let givens: Vec<u8> =
            full.iter().map(|&n| if rng.random_bool(0.4) { n } else { 0 }).collect();
        let count = givens.iter().filter(|&&number| number != 0).count();
        if (1..=side as u8).all(|n| givens.contains(&n))
            && (side + 2..=side * side / 2).contains(&count)
        {
            return (Grid::new(shape, &givens).unwrap(), Grid::new(shape, &full).unwrap());
        }
    }
}

fn damage(rows: &mut Vec<Vec<String>>, rng: &mut ChaCha8Rng) {
    let (row, column) = (rng.random_range(0..rows.len()), rng.random_range(0..rows.len()));
    match rng.random_range(0..5) {
        0 => drop(rows.remove(row)),
        1 => rows.insert(row, rows[row].clone()),
        2 => drop(rows[row].remove(column)),
        3 => rows[row].insert(column, "1".into()),
        _ => rows[row][column] = "z".into(),
    }
}

/// The text of a few puzzles, and for each its givens, its lines and whether it is damaged.
fn random_file(rng: &mut ChaCha8Rng) -> (String, Vec<(Grid, RangeInclusive<u64>, bool)>) {
    let (mut text, mut written) = (String::new(), Vec::<(_, _, bool)>::new());
    let (is_mixed, mut style) = (rng.random_bool(0.5), None);
    for index in 0..rng.random_range(1..8) {
        style.take_if(|_| is_mixed);
        let (penman, blank, shape, divide) = *style.get_or_insert_with(|| {
            let blanks = [".", ".", "0", "0", "_", "*", "-", "x", "?", "#", "+", "=", "@", "o"];
            let shapes = ["3x3", "3x3", "3x3", "3x3", "2x2", "2x3", "4x4"];
            let divides = ["", "\n", "\n", "Grid 07\n", "# a comment\n", "\n15.3.2024\n"];
            let [blank, shape, divide] =
                [&blanks[..], &shapes, &divides].map(|all| *all.choose(rng).unwrap());
            (*PENMEN.choose(rng).unwrap(), blank, shape.parse().unwrap(), divide)
        });
        let (givens, solution) = random_puzzle(shape, rng);
        let cell = |cell: char| if cell == '.' { blank.into() } else { cell.to_string() };
        let mut rows: Vec<_> = rows(&givens.to_string(), "")
            .iter()
            .map(|row| row.chars().map(cell).collect())
            .collect();
        // Two damaged grids with nothing between them can add up to sound ones.
        let is_exposed = divide.is_empty() && written.iter().any(|(.., is_damaged)| *is_damaged);
        let is_damaged = rng.random_bool(0.25) && !is_exposed;
        if is_damaged {
            damage(&mut rows, rng);
        }
        let first = text.lines().count() as u64 + 1;
        text += if index == 0 { divide.trim_start() } else { divide };
        text += &(penman(&Specimen { rows, solution: solution.to_string() }) + "\n");
        written.push((givens, first..=text.lines().count() as u64, is_damaged));
    }
    (text, written)
}

/// How many puzzles of a random file are right, reported, and reported beside a damaged one.
fn tally(seed: u64) -> Result<[usize; 3], String> {
    let (text, written) = random_file(&mut ChaCha8Rng::seed_from_u64(seed));
    let records = read_with(&text, ReadOptions::default()).unwrap_or_default();
    let story = || format!("seed {seed}: {:#?} in\n{text}", summaries(&records));
    let has_damage = written.iter().any(|(.., is_damaged)| *is_damaged);
    let (mut right, mut reported, mut doubted) = (0, 0, 0);
    for (record, (givens, lines, is_damaged)) in records.iter().zip(&written) {
        match &record.puzzle {
            _ if !(lines.start() - 1..=lines.end() + 1).contains(&record.line) => {
                return Err(story());
            }
            Ok(puzzle) if puzzle.givens() == givens => right += 1,
            Ok(puzzle) if *is_damaged && puzzle.givens().clash().is_some() => reported += 1,
            Err(_) if *is_damaged => reported += 1,
            // A missing row may as well belong to the grid beside it.
            Err(_) if has_damage => doubted += 1,
            _ => return Err(story()),
        }
    }
    if records.len() == written.len() { Ok([right, reported, doubted]) } else { Err(story()) }
}

#[test]
fn each_puzzle_comes_back_or_is_reported_and_no_neighbour_shifts() {
    let (tallies, stories): (Vec<_>, Vec<_>) = (0..20_000).map(tally).partition(Result::is_ok);
    let stories: Vec<_> = stories.into_iter().filter_map(Result::err).collect();
    assert!(stories.is_empty(), "{} files fail, such as {}", stories.len(), stories[0]);
    let [right, reported, doubted] =
        [0, 1, 2].map(|kind| tallies.iter().flatten().map(|tally| tally[kind]).sum::<usize>());
    assert!(
        right > 50_000 && reported > 15_000 && 100 * doubted < reported,
        "{right} {reported} {doubted}"
    );
}
