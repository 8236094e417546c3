//! Each pattern past the basic ones: where it applies, and with one more candidate where it must not.

use super::chains::NEARLY_A_GRAVE;
use super::sketch::Sketch;
use crate::logic::Technique::*;

fn classic() -> Sketch {
    Sketch::new("3x3")
}

#[test]
fn direct_pointing_places_the_single_that_it_leaves() {
    classic()
        .without(&[1], [21, 22, 23, 31, 32, 33, 25, 26, 34, 35, 36])
        .shows(
            DirectLockedCandidates,
            "Direct locked candidates (1.7): in box 1, 1 fits only in row 1 (r1c1, r1c2 and r1c3); \
         that leaves 1 one place in box 2, so r2c4 is 1.",
        )
        .but_not_with(1, 25);
}

#[test]
fn direct_claiming_rates_higher() {
    Sketch::new("4x2")
        .one_in(1, &[1, 2])
        .one_in(2, &[1, 7])
        .shows(
            DirectLockedCandidates,
            "Direct locked candidates (1.9): in row 1, 1 fits only in box 1 (r1c1 and r1c2); \
         that leaves 1 one place in row 2, so r2c7 is 1.",
        )
        .but_not_with(1, 24);
}

#[test]
fn a_direct_hidden_pair_places_another_number() {
    classic()
        .confined(&[1, 2], 1, &[1, 4])
        .confined(&[3], 1, &[1, 7])
        .shows(
            DirectHiddenPair,
            "Direct hidden pair (2.0): in row 1, 1 and 2 fit only in r1c1 and r1c4; \
         that leaves 3 one place in row 1, so r1c7 is 3.",
        )
        .but_not_with(3, 18);
}

#[test]
fn a_direct_hidden_triple_places_another_number() {
    classic()
        .confined(&[1, 2, 3], 1, &[1, 4, 7])
        .confined(&[4], 1, &[1, 9])
        .shows(
            DirectHiddenTriple,
            "Direct hidden triple (2.5): in row 1, 1, 2 and 3 fit only in r1c1, r1c4 and r1c7; \
         that leaves 4 one place in row 1, so r1c9 is 4.",
        )
        .but_not_with(4, 18);
}

#[test]
fn an_xyz_wing_clears_only_the_cells_that_see_all_three() {
    classic()
        .only(11, &[1, 2, 3])
        .only(15, &[1, 3])
        .only(22, &[2, 3])
        .has_no(XyWing)
        .shows(
            XyzWing,
            "XYZ-wing (4.4): r1c1 is 3, or else it is 1 or 2 and r2c2 or r1c5 must be 3, \
         so r1c2 and r1c3 cannot be 3.",
        )
        .but_not_with(4, 11);
}

#[test]
fn a_naked_quad_clears_the_rest_of_its_house() {
    let board = classic().only(11, &[1, 2]).only(12, &[2, 3]).only(14, &[3, 4]).only(17, &[1, 4]);
    board
        .without(&[1, 2, 3, 4], [13, 15, 16])
        .shows(
            NakedQuad,
            "Naked quad (5.0): in row 1, r1c1, r1c2, r1c4 and r1c7 must hold 1, 2, 3 and 4 \
         between them, so r1c8 and r1c9 cannot be 1, 2, 3 or 4.",
        )
        .but_not_with(5, 11);
}

#[test]
fn a_hidden_quad_clears_its_own_cells() {
    classic()
        .confined(&[1, 2, 3, 4], 1, &[1, 2, 4, 7])
        .shows(
            HiddenQuad,
            "Hidden quad (5.4): in row 1, 1, 2, 3 and 4 fit only in r1c1, r1c2, r1c4 and r1c7, \
         so r1c1, r1c2, r1c4 and r1c7 cannot be 5, 6, 7, 8 or 9.",
        )
        .but_not_with(1, 19);
}

#[test]
fn a_jellyfish_clears_four_columns() {
    let board =
        classic().one_in(1, &[1, 4]).one_in(2, &[2, 7]).one_in(4, &[4, 7]).one_in(7, &[1, 2]);
    let board =
        [3, 5, 6, 8].into_iter().fold(board, |board, row| board.one_in(row, &[3, 5, 6, 8, 9]));
    let board = board.without(&[1], [91, 92, 94]);
    let step = board.step(Jellyfish).unwrap();
    assert_eq!(
        step.eliminations().iter().map(|(at, _)| at.to_string()).collect::<Vec<_>>(),
        ["r9c7"]
    );
    board
        .has_no(Swordfish)
        .shows(
            Jellyfish,
            "Jellyfish (5.2): in rows 1, 2, 4 and 7, 1 fits only in columns 1, 2, 4 and 7 \
         (r1c1, r1c4, r2c2, r2c7, r4c4, r4c7, r7c1 and r7c2), so r9c7 cannot be 1.",
        )
        .but_not_with(1, 19);
}

/// Two corners of a rectangle whose others are r4c1 and r4c2.
fn roof() -> Sketch {
    classic().only(11, &[1, 2]).only(12, &[1, 2])
}

const RECTANGLE: &str =
    "to avoid a rectangle of 1 and 2 that could be swapped in r1c1, r1c2, r4c2 and r4c1";

#[test]
fn a_unique_rectangle_with_one_way_out_takes_it() {
    let sentence = format!(
        "Unique rectangle (4.5): {RECTANGLE} (type 1), r4c2 must be 3 or 4, so r4c2 cannot be 1 or 2."
    );
    roof()
        .only(41, &[1, 2])
        .only(42, &[1, 2, 3, 4])
        .shows(UniqueLoop, &sentence)
        .but_not_with(5, 11);
}

#[test]
fn a_rectangle_in_four_boxes_is_not_deadly() {
    classic().only(11, &[1, 2]).only(14, &[1, 2]).only(41, &[1, 2]).has_no(UniqueLoop);
}

#[test]
fn one_extra_in_two_corners_leaves_what_sees_both() {
    let sentence = format!(
        "Unique rectangle (4.5): {RECTANGLE} (type 2), r4c2 or r4c1 must be 3, so r4c3 and r4c9 cannot be 3."
    );
    let board = roof().only(41, &[1, 2, 3]).only(42, &[1, 2, 3]);
    board
        .without(&[3], [44, 45, 46, 47, 48, 51, 52, 53, 61, 62, 63])
        .shows(UniqueLoop, &sentence)
        .but_not_with(4, 41);
}

#[test]
fn two_extras_make_a_naked_or_a_hidden_set() {
    let board = roof().only(41, &[1, 2, 3]).only(42, &[1, 2, 4]);
    let escape = format!("{RECTANGLE} (type 3), r4c2 or r4c1 must be 3 or 4");
    let naked = format!(
        "Unique rectangle (4.6): {escape}; with r4c7, that uses up 3 and 4 in row 4, so r4c8 and r4c9 cannot be 3 or 4."
    );
    board
        .clone()
        .only(47, &[3, 4])
        .without(&[3, 4], 43..=46)
        .shows(UniqueLoop, &naked)
        .but_not_with(5, 47);
    let hidden = format!(
        "Unique rectangle (4.5): {escape}; in row 4, 1 and 2 then fit only in the other and in r4c7, so r4c7 cannot be 5."
    );
    board
        .only(47, &[1, 2, 5])
        .confined(&[1, 2], 4, &[1, 2, 7])
        .shows(UniqueLoop, &hidden)
        .but_not_with(1, 48);
}

#[test]
fn a_number_that_is_locked_in_two_corners_drives_out_the_other() {
    let sentence = format!(
        "Unique rectangle (4.5): {RECTANGLE} (type 4), r4c2 or r4c1 must be 3 or 4; the other is 1, \
         which has no further place in row 4, so r4c1 and r4c2 cannot be 2."
    );
    roof()
        .only(41, &[1, 2, 3])
        .only(42, &[1, 2, 4])
        .one_in(4, &[1, 2])
        .shows(UniqueLoop, &sentence)
        .but_not_with(1, 48);
}

#[test]
fn a_loop_of_six_rates_higher() {
    let board =
        [11, 14, 24, 27, 37].into_iter().fold(classic(), |board, cell| board.only(cell, &[1, 2]));
    let board = board.without(&[1], [17, 21, 34]);
    let step = board.clone().only(31, &[1, 2, 3]).step(UniqueLoop).unwrap();
    assert!(step.to_string().starts_with("Unique loop (4.6)"), "{step}");
    assert!(step.to_string().ends_with("r3c1 must be 3, so r3c1 cannot be 1 or 2."), "{step}");
    board.only(31, &[2, 3]).has_no(UniqueLoop);
}

fn grave_sentence(rating: &str, escape: &str) -> String {
    let danger = "two candidates in every cell and two places for every number";
    format!("Bivalue universal grave ({rating}): to avoid {danger} {escape}")
}

#[test]
fn the_one_cell_that_stands_between_a_grid_and_a_grave_keeps_its_extra() {
    let board = Sketch::of_6x6(NEARLY_A_GRAVE);
    board.clone().only(54, &[1, 5, 6]).only(56, &[1, 5, 6]).has_no(BivalueGrave);
    board.shows(
        BivalueGrave,
        &grave_sentence("5.6", "(type 1), r5c5 must be 5, so r5c5 cannot be 1 or 6."),
    );
}

#[test]
fn two_cells_with_extras_avoid_a_grave_in_three_ways() {
    let graves = [
        (
            "5 4 3 2 1 6  2 1 6 3 5 4  13 6 15 45 34 2  4 35 2 15 6 135  6 2 15 145 34 35  13 35 4 6 2 15",
            "5.7",
            "(type 2), r4c6 or r5c4 must be 5, so r3c4, r4c4, r5c6 and r6c6 cannot be 5.",
            (1, 34),
        ),
        (
            "26 13 12 34 45 456  36 5 4 2 1 36  25 6 23 1 45 34  1 4 35 6 23 25  4 13 6 5 23 12  35 2 15 34 6 134",
            "5.8",
            "(type 3), r1c6 or r6c6 must be 3 or 4; with r3c6, that uses up 3 and 4 in column 6, so r2c6 cannot be 3.",
            (3, 11),
        ),
        (
            "346 25 56 46 1 23  346 23 1 56 35 24  5 6 34 1 2 34  2 1 34 45 35 6  36 35 56 2 4 1  1 4 2 3 6 5",
            "5.7",
            "(type 4), r1c1 or r2c1 must be 3 or 6; the other is 4, which has no further place in box 1, so r1c1 cannot be 3; r2c1 cannot be 6.",
            (5, 14),
        ),
    ];
    for (board, rating, escape, (number, cell)) in graves {
        let sentence = grave_sentence(rating, escape);
        Sketch::of_6x6(board).shows(BivalueGrave, &sentence).but_not_with(number, cell);
    }
}

#[test]
fn an_aligned_pair_loses_what_would_always_empty_a_witness() {
    classic()
        .only(11, &[1, 2, 9])
        .only(12, &[3, 4])
        .only(15, &[1, 3])
        .only(21, &[1, 4])
        .shows(
            AlignedPair,
            "Aligned pair exclusion (6.2): r1c1 and r1c2 must be filled so as to leave a candidate \
         in each of r1c5 and r2c1, so r1c1 cannot be 1.",
        )
        .but_not_with(5, 15);
}

#[test]
fn an_aligned_triple_does_the_same_with_wider_witnesses() {
    let board = classic().only(11, &[1, 2, 8, 9]).only(12, &[3, 4]).only(13, &[5, 6]);
    board
        .only(14, &[1, 3])
        .only(21, &[1, 4, 5])
        .only(17, &[1, 4, 6])
        .has_no(AlignedPair)
        .shows(
            AlignedTriple,
            "Aligned triple exclusion (7.5): r1c1, r1c2 and r1c3 must be filled so as to leave a \
         candidate in each of r1c4, r1c7 and r2c1, so r1c1 cannot be 1.",
        )
        .but_not_with(7, 14);
}
