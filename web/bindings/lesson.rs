//! A puzzle's rating, and its explanation in terms of the page's cells.

use std::time::Duration;

use serde_json::{Value, json};
use warpdoku::explanation::Step;
use warpdoku::{Position, Settings, Shape, Solver, explain_fully, grade_all};
use wasm_bindgen::prelude::*;

use crate::board::{Board, cell};
use crate::{Json, json};

/// Only the very hardest puzzles take this long. They get a lower bound, or the steps so far.
const PATIENCE: Duration = Duration::from_secs(30);

fn solver() -> Result<Solver, JsError> {
    Ok(Solver::new(Settings::default().timeout(PATIENCE))?)
}

/// Its grade and, for a 9x9, its place on Sudoku Explainer's scale; neither unless it is unique.
#[wasm_bindgen]
pub fn rate(board: &str) -> Json {
    let ((puzzle, _), solver) = (Board::parse(board)?, &mut solver()?);
    let grade = grade_all(solver, [&puzzle])?.remove(0).ok();
    let rating = warpdoku::rate(solver, [&puzzle])?.remove(0).ok();
    json(json!({ "grade": grade.map(|it| it.to_string()), "se": rating.map(|it| it.to_string()) }))
}

#[wasm_bindgen]
pub fn explain(board: &str) -> Json {
    let (puzzle, _) = Board::parse(board)?;
    let explanation = explain_fully(&mut solver()?, [&puzzle])?.remove(0);
    let steps: Vec<_> = explanation.steps().iter().map(|it| step(puzzle.shape(), it)).collect();
    json(json!({ "steps": steps, "ending": explanation.ending().to_string() }))
}

fn step(shape: Shape, step: &Step) -> Value {
    let candidate = |&(position, number): &(Position, u8)| (cell(shape, position), number);
    let in_full = format!("{step:#}");
    json!({
        "text": step.to_string(),
        "links": in_full.split_once('\n').map_or("", |(_, links)| links),
        "cells": step.cells().iter().map(|&it| cell(shape, it)).collect::<Vec<_>>(),
        "numbers": step.numbers(),
        "placement": step.placement().as_ref().map(candidate),
        "eliminations": step.eliminations().iter().map(candidate).collect::<Vec<_>>(),
    })
}
