//! Each kind of chain: where it applies and the kind before it does not, and where it must not.

use std::collections::HashSet;

use super::proofs::check_links;
use super::sketch::Sketch;
use crate::logic::Technique::{self, *};
use crate::logic::{Basis, Step};

pub const NEARLY_A_GRAVE: &str = "
    6 5 2 13 4   13
    1 4 3 56 56  2
    2 3 6 4  15  15
    4 1 5 36 2   36
    3 2 4 15 156 56
    5 6 1 2  3   4";

/// Unique, and out of reach of dynamic chains.
pub const NEEDS_LEVEL_1: &str = "
    12345 1245 146    1356  136   124
    356   135  123456 1256  12356 1245
    16    23   236    135   4     135
    145   135  45     26    1236  236
    134   145  12345  12345 12356 256
    235   6    12345  134   125   135";

/// Unique, and out of reach of level 1.
pub const NEEDS_LEVEL_2: &str = "
    1236 126   125  2345 245    3456
    4    2356  256  256  1256   135
    1256 23456 2356 3456 2346   12456
    156  12356 1346 1234 123456 12346
    1356 2345  1256 1346 2345   12345
    2356 124   1346 15   123456 123";

fn small() -> Sketch {
    Sketch::new("2x3")
}

#[test]
fn an_x_cycle_clears_what_sees_both_its_halves() {
    small().one_in(1, &[1, 4]).one_in(3, &[1, 4]).without(&[1], [21, 41, 51, 24, 44, 54])
        .shows(Chain, "X-cycle (6.5): if r1c1 is 1, the links come back to that, and if not, their opposites hold \
         in reverse, so r6c1 and r6c4 cannot be 1.")
        .but_not_with(1, 16);
}

#[test]
fn an_x_chain_is_shown_link_by_link() {
    let board = Sketch::new("3x3").one_in(1, &[1, 4]).one_in(4, &[1, 5]);
    let expected = "\
X-chain (6.6): if r2c5 is 1, the links lead to the opposite, so r2c5 cannot be 1.
    (1) Suppose r2c5 is 1.
    (2) By (1), r1c4 is not 1, as box 2 has one.
    (3) By (2), r1c1 is 1, the last place for it in row 1.
    (4) By (3), r4c1 is not 1, as column 1 has one.
    (5) By (4), r4c5 is 1, the last place for it in row 4.
    (6) By (5), r2c5 is not 1, as column 5 has one. That contradicts (1).";
    assert_eq!(format!("{:#}", board.step(Chain).unwrap()), expected);
    board.shows(Chain, expected.lines().next().unwrap()).but_not_with(1, 19);
}

#[test]
fn a_y_cycle_goes_through_cells_with_two_candidates() {
    let board = small().only(11, &[1, 2]).only(14, &[2, 3]).only(34, &[3, 4]).only(31, &[1, 4]);
    let step = board.step(Chain).unwrap();
    assert!(step.to_string().starts_with("Y-cycle (6.6)"), "{step}");
    assert_eq!((step.links().len(), step.eliminations().len()), (9, 16));
    small()
        .only(11, &[1, 2, 5])
        .only(14, &[2, 3])
        .only(34, &[3, 4, 6])
        .only(31, &[1, 4])
        .has_no(Chain);
}

#[test]
fn a_chain_mixes_cells_and_houses() {
    small()
        .only(11, &[1, 2])
        .only(15, &[1, 3])
        .only(22, &[2, 3])
        .shows(
            Chain,
            "Chain (7.1): if r1c2 is 3, the links lead to the opposite, so r1c2 cannot be 3.",
        )
        .but_not_with(4, 11);
}

#[test]
fn nishio_lets_a_house_lose_several_places() {
    Sketch::new("3x3")
        .one_in(1, &[1, 4, 5])
        .one_in(4, &[1, 4])
        .has_no(Chain)
        .shows(
            Nishio,
            "Nishio (7.6): if r2c4 is 1, the links lead to a contradiction, so r2c4 cannot be 1.",
        )
        .but_not_with(1, 19);
}

#[test]
fn forcing_chains_agree_for_all_three_candidates_of_a_cell() {
    small().only(11, &[1, 2, 3]).only(15, &[1, 3]).only(22, &[2, 3])
        .has_no(Chain)
        .has_no(Nishio)
        .shows(ForcingChains, "Forcing chains (8.2): whether r1c1 is 1, 2 or 3, the links lead to the same, so r1c2 cannot be 3.")
        .but_not_with(4, 11);
}

#[test]
fn dynamic_chains_let_a_cell_lose_several_candidates() {
    let board = small().only(11, &[1, 2, 3]).only(12, &[1, 2]).only(14, &[1, 2, 3]);
    let board = board.has_no(ForcingChains);
    let step = board.step(DynamicChains).unwrap();
    assert!(step.links().iter().any(|link| link.premises().len() == 2), "{step:#}");
    assert!(step.eliminations().iter().all(|&(at, number)| at.row == 0 && number <= 3), "{step}");
    check_links(&step, &board.0);
    board.only(14, &[1, 2, 3, 4]).has_no(DynamicChains);
}

fn techniques_inside(step: &Step) -> HashSet<Technique> {
    let inner = step.links().iter().filter_map(|link| match link.basis() {
        Basis::Step(inner) => Some(inner.technique()),
        _ => None,
    });
    inner.collect()
}

#[test]
fn level_1_has_patterns_inside() {
    let board = Sketch::of_6x6(NEEDS_LEVEL_1).has_no(DynamicChains);
    let step = board.step(NestedChains1).unwrap();
    let (inside, patterns) =
        (techniques_inside(&step), [LockedCandidates, HiddenPair, NakedPair, XWing]);
    assert!(!inside.is_empty() && inside.iter().all(|it| patterns.contains(it)), "{step:#}");
    check_links(&step, &board.0);
}

#[test]
fn levels_2_to_4_have_chains_inside() {
    let board = Sketch::of_6x6(NEEDS_LEVEL_2).has_no(NestedChains1);
    for (level, inner) in
        [(NestedChains2, Chain), (NestedChains3, Chain), (NestedChains4, DynamicChains)]
    {
        let step = board.step(level).unwrap();
        assert!(techniques_inside(&step).contains(&inner), "{step:#}");
        check_links(&step, &board.0);
    }
}

/// What it has inside is tested beside its code, as a whole scan that needs it takes minutes.
#[test]
fn level_5_applies_where_the_lower_levels_do() {
    let board = Sketch::of_6x6(NEARLY_A_GRAVE);
    let step = board.step(NestedChains5).unwrap();
    assert!(step.hardness().unwrap().tenths() >= 110);
    check_links(&step, &board.0);
}

#[test]
fn no_chain_applies_when_every_candidate_is_in_a_solution() {
    let two_solutions =
        "12 12 3 4 5 6  4 5 6 1 2 3  12 12 4 3 6 5  3 6 5 2 1 4  5 3 1 6 4 2  6 4 2 5 3 1";
    let nested = [NestedChains1, NestedChains2, NestedChains3, NestedChains4, NestedChains5];
    for technique in [Chain, Nishio, ForcingChains, DynamicChains].into_iter().chain(nested) {
        Sketch::of_6x6(two_solutions).has_no(technique);
        Sketch::new("2x2").has_no(technique);
    }
}
