//! The search's first guess: the regular grid, in which each row is the first one shifted.
//!
//! It solves an empty board of any shape. With its symbols renamed to suit the solved cells it also
//! solves many a nearly empty one, where there are the most candidates to search.

use super::cover::Cover;
use super::literal::Variable;
use crate::grid::{Cell, Position, Shape, Symbols};

/// The live candidates that agree with the regular grid.
pub(super) fn regular_placements(cover: &Cover) -> Vec<Variable> {
    let shape = cover.solved().shape();
    let mut names = vec![None; shape.side()];
    let mut unused = Symbols::all(shape);
    for cell in shape.cells() {
        if let Some(symbol) = cover.solved().get(cell).filter(|&symbol| unused.contains(symbol)) {
            let name = names[regular_index(shape, cell)].get_or_insert(symbol);
            unused -= Symbols::only(*name);
        }
    }
    for (name, symbol) in names.iter_mut().filter(|name| name.is_none()).zip(unused.iter()) {
        *name = Some(symbol);
    }
    let regular: Vec<_> = shape.cells().map(|cell| names[regular_index(shape, cell)]).collect();
    let agrees = |&variable: &Variable| {
        let (cell, symbol) = cover.candidate(variable);
        regular[cell.index()] == Some(symbol)
    };
    cover.variables().filter(agrees).collect()
}

fn regular_index(shape: Shape, cell: Cell) -> usize {
    let Position { row, column } = cell.position(shape);
    let shift = row % shape.box_rows() * shape.box_columns() + row / shape.box_rows();
    (shift + column) % shape.side()
}
