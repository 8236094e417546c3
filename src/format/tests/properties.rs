//! Seeded trials over every shape, alphabet and format.

use rand::{RngExt, SeedableRng, seq::IndexedRandom, seq::SliceRandom};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::grid::{Candidates, Symbol, Symbols};

const ALPHABETS: [Alphabet; 3] = [Alphabet::Digits, Alphabet::Hex, Alphabet::Letters];

fn all_shapes() -> impl Iterator<Item = Shape> {
    (4..=Shape::MAX_SIDE).flat_map(Shape::all_with_side)
}

/// A solved grid with its symbols shuffled and anything from none to all of its cells kept.
fn random_givens(shape: Shape, rng: &mut ChaCha8Rng) -> Puzzle {
    let mut symbols: Vec<u8> = (1..=shape.side() as u8).collect();
    symbols.shuffle(rng);
    let share = *[0.0, 0.01, 0.1, 0.4, 0.95, 1.0].choose(rng).unwrap();
    let keep =
        |&number: &u8| if rng.random_bool(share) { symbols[usize::from(number) - 1] } else { 0 };
    Grid::new(shape, &solved(shape).numbers().iter().map(keep).collect::<Vec<_>>()).unwrap().into()
}

fn random_candidates(shape: Shape, rng: &mut ChaCha8Rng) -> Puzzle {
    let (board, solution) = (random_givens(shape, rng).candidates(), solved(shape));
    let (share, is_contradictory) = (*[0.02, 0.5, 1.0].choose(rng).unwrap(), rng.random_bool(0.2));
    Puzzle::from_candidates(&Candidates::from_fn(shape, |cell| {
        let kept: Symbols = solution
            .get(cell)
            .into_iter()
            .chain([Symbol::from_index(0), Symbol::from_index(1)])
            .collect();
        match board[cell] {
            open if !open.has_several() || !rng.random_bool(share) => open,
            _ if is_contradictory => Symbols::NONE,
            open => open & (Symbols(rng.random()) | kept),
        }
    }))
}

fn assert_survive(puzzles: &[(Puzzle, Alphabet)], format: OutputFormat, kind: RowKind) {
    let text = written(format, kind, |writer, out| {
        for (puzzle, alphabet) in puzzles {
            writer.puzzle(out, label(*alphabet), puzzle, None);
        }
    });
    let records = read(&text);
    for (record, (puzzle, alphabet)) in records.iter().zip(puzzles) {
        let alphabet = alphabet.for_side(puzzle.shape().side());
        let is_same = record.puzzle.as_ref() == Ok(puzzle) && record.alphabet == alphabet;
        let defect = record.puzzle.as_ref().err();
        assert!(
            is_same,
            "{format:?}, {}, {alphabet}: {defect:?} at\n{:?}",
            puzzle.shape(),
            text.lines().nth(record.line as usize - 1)
        );
    }
    assert_eq!(records.len(), puzzles.len());
}

fn trial(
    shapes: impl Iterator<Item = Shape>,
    make: fn(Shape, &mut ChaCha8Rng) -> Puzzle,
    rng: &mut ChaCha8Rng,
) {
    let mut puzzles: Vec<_> =
        shapes.map(|shape| (make(shape, rng), *ALPHABETS.choose(rng).unwrap())).collect();
    puzzles.shuffle(rng);
    for format in FORMATS {
        assert_survive(&puzzles, format, RowKind::Puzzles);
    }
    assert_survive(&puzzles, OutputFormat::Csv, RowKind::Generated);
}

#[test]
fn givens_of_every_shape_survive_each_writer() {
    trial(all_shapes(), random_givens, &mut ChaCha8Rng::seed_from_u64(1));
}

#[test]
fn candidates_of_every_side_survive_each_writer() {
    let shapes = (4..=Shape::MAX_SIDE).filter_map(|side| Shape::all_with_side(side).next());
    let shapes = shapes.filter(|shape| shape.side() <= 36 || shape.side() == 64);
    trial(shapes, random_candidates, &mut ChaCha8Rng::seed_from_u64(2));
}

#[test]
fn many_small_puzzles_survive_side_by_side() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let shapes = || all_shapes().filter(|shape| shape.side() <= 16).flat_map(|shape| [shape; 30]);
    trial(shapes(), random_givens, &mut rng);
    trial(shapes(), random_candidates, &mut rng);
}

#[test]
fn mutated_input_gives_records_or_a_failure_but_no_panic() {
    const INSERTS: [&str; 24] = [
        "\n",
        "\n\n",
        "\r",
        " ",
        "\t",
        ",",
        ";",
        "|",
        ":",
        "\"",
        "[",
        "]",
        "{",
        "}",
        "<",
        "-",
        "0",
        "99",
        "é",
        "─",
        "#",
        "/",
        " box=2x2",
        "\ncells=candidates\n",
    ];
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let manual = include_str!("../../../docs/formats.md").split("```").skip(1).step_by(2);
    let mut seeds: Vec<String> = manual.map(|example| example.repeat(2)).collect();
    for shape in ["2x2", "3x2", "3x3", "4x4"].map(|shape| shape.parse().unwrap()) {
        for (format, make) in FORMATS
            .into_iter()
            .flat_map(|f| [(f, random_givens as fn(_, &mut _) -> _), (f, random_candidates)])
        {
            let puzzle = make(shape, &mut rng);
            seeds.push(written(format, RowKind::Puzzles, |writer, out| {
                writer.puzzle(out, label(Alphabet::Digits), &puzzle, None)
            }));
        }
    }
    let mut defects = 0;
    for _ in 0..20_000 {
        let mut bytes = seeds.choose(&mut rng).unwrap().clone().into_bytes();
        for _ in 0..rng.random_range(1..6) {
            let start = rng.random_range(0..=bytes.len());
            let end = bytes.len().min(start + [0, 1, 1, 30].choose(&mut rng).unwrap());
            let insert = if rng.random_bool(0.8) {
                INSERTS.choose(&mut rng).unwrap().as_bytes().to_vec()
            } else {
                vec![rng.random()]
            };
            bytes.splice(start..end, insert);
        }
        let records = read_with(&bytes, ReadOptions::default()).unwrap_or_default();
        assert!(
            records.is_sorted_by_key(|record| record.line),
            "{:?}",
            String::from_utf8_lossy(&bytes)
        );
        defects += records.iter().filter(|record| record.puzzle.is_err()).count();
    }
    assert!(defects > 5000);
}
