// The 9x9 kernel: an iterative backtracker in each invocation. It follows queue.wgsl.
// src/cpu/lanes/classic.rs and band_words.rs are its twin, and explain the bit tricks.
//
// A vec3 is a set of cells, a word for each band of three rows:
//
//   bit  29 28.......20 19 18.......10  9  8........0
//         G  row 2       G  row 1       G  row 0        G is a spare guard bit
//
// A board is nine of them, the places left for each digit. It is only ever indexed by constants,
// which keeps it in registers; that is why the digits are written out rather than looped over.

alias Cells = vec3<u32>;
alias Board = array<Cells, 9>;

const EACH_ROW = 1u | (1u << 10u) | (1u << 20u);
const ROW = 0x1ffu;
const EACH_STACK = 0x49u;
const ALL_CELLS = Cells(ROW * EACH_ROW);
const GUARDS = Cells(EACH_ROW << 9u);
const FIRST_COLUMNS = EACH_STACK * EACH_ROW;
const LAST_COLUMNS = Cells(FIRST_COLUMNS << 2u);
const LAST_BOX = Cells(0x1c0u * EACH_ROW);

// These are also in src/gpu/shader.rs. Each guess solves a cell, which bounds the stack.
const SLOT_VECTORS = 7u;
const PACKED_VECTORS = 3u;
const STACK_SLOTS = 82u;

// A lane's open branches lie from `bottom` to `top`. Between dispatches, so does the board that it
// was working on.
struct Lane {
    task: Task,
    bottom: u32,
    top: u32,
}

// The slots of the inbox and the pool, then each lane's stack.
@group(0) @binding(3) var<storage, read_write> slots: array<vec4<u32>>;
@group(0) @binding(4) var<storage, read_write> lanes: array<Lane>;

var<private> board: Board;
// The cells that have at least one, two and three candidates.
var<private> once: Cells;
var<private> twice: Cells;
var<private> thrice: Cells;
// The cells that a digit has claimed in this round, and the stacks where every digit has room.
var<private> taken: Cells;
var<private> live_stacks: u32;

fn next_row(words: Cells) -> Cells {
    return (words >> Cells(10u)) | (words << Cells(20u));
}

fn next_box(words: Cells) -> Cells {
    return ((words << Cells(6u)) & LAST_BOX) | ((words >> Cells(3u)) & ~LAST_BOX);
}

fn next_column(words: Cells) -> Cells {
    return ((words << Cells(2u)) & LAST_COLUMNS) | ((words >> Cells(1u)) & ~LAST_COLUMNS);
}

fn occupied_rows(cells: Cells) -> Cells {
    let guards = (cells + ALL_CELLS) & GUARDS;
    return guards - (guards >> Cells(9u));
}

fn without_lowest(cells: Cells) -> Cells {
    return cells & (cells + ALL_CELLS);
}

fn alone_in_row(cells: Cells) -> Cells {
    return cells & ~occupied_rows(without_lowest(cells));
}

fn keep_naked_singles(cells: Cells, open: Cells) -> Cells {
    let singles = cells & ~open;
    return (cells & ~occupied_rows(singles)) | (singles ^ without_lowest(singles));
}

fn any_band(cells: Cells) -> u32 {
    return cells.x | cells.y | cells.z;
}

fn pair_up(matrix: Cells, next_across: Cells) -> Cells {
    return (matrix & next_row(next_across)) | (next_across & next_row(matrix));
}

// In this rule and the next, the three bands' matrices share one word, so only `x` counts.
fn band_rule(cells: Cells) -> Cells {
    const INTERLEAVE = Cells(0u, 1u, 2u);
    let boxes = (cells | (cells >> Cells(1u)) | (cells >> Cells(2u))) & Cells(FIRST_COLUMNS);
    let matrices = Cells(any_band(boxes << INTERLEAVE));
    let allowed = next_row(next_box(pair_up(matrices, next_box(matrices)))).x;
    let firsts = (Cells(allowed) >> INTERLEAVE) & Cells(FIRST_COLUMNS);
    return cells & ((firsts << Cells(3u)) - firsts);
}

fn stack_rule(cells: Cells) -> Cells {
    const INTERLEAVE = Cells(0u, 10u, 20u);
    let columns = (cells | (cells >> Cells(10u)) | (cells >> Cells(20u))) & Cells(ROW);
    let matrices = Cells(any_band(columns << INTERLEAVE));
    let allowed = (matrices & next_row(next_column(pair_up(matrices, next_column(matrices))))).x;
    live_stacks &= allowed | (allowed >> 1u) | (allowed >> 2u);
    let firsts = (Cells(allowed) >> INTERLEAVE) & Cells(ROW);
    return cells & (firsts | (firsts << Cells(10u)) | (firsts << Cells(20u)));
}

fn propagate_digit(digit: Cells, open: Cells) -> Cells {
    let cells = stack_rule(band_rule(keep_naked_singles(digit, open) & ~taken));
    taken |= alone_in_row(cells);
    return cells;
}

// Called from the last digit to the first: clears the cells that a later digit took.
fn settle_digit(digit: Cells) -> Cells {
    let cells = digit & ~(once & taken);
    thrice |= twice & cells;
    twice |= once & cells;
    once |= cells;
    return cells;
}

fn settle_and_tally() {
    once = Cells();
    twice = Cells();
    thrice = Cells();
    board[8] = settle_digit(board[8]);
    board[7] = settle_digit(board[7]);
    board[6] = settle_digit(board[6]);
    board[5] = settle_digit(board[5]);
    board[4] = settle_digit(board[4]);
    board[3] = settle_digit(board[3]);
    board[2] = settle_digit(board[2]);
    board[1] = settle_digit(board[1]);
    board[0] = settle_digit(board[0]);
}

const CHANGING = 0u;
const DEAD = 1u;
const SOLVED = 2u;
const STUCK = 3u;

// A hasty board, which is one below a guess, counts as stuck a round sooner.
fn run_round(is_hasty: bool) -> u32 {
    taken = Cells();
    live_stacks = EACH_STACK;
    settle_and_tally();
    let open = twice;
    board[0] = propagate_digit(board[0], open);
    board[1] = propagate_digit(board[1], open);
    board[2] = propagate_digit(board[2], open);
    board[3] = propagate_digit(board[3], open);
    board[4] = propagate_digit(board[4], open);
    board[5] = propagate_digit(board[5], open);
    board[6] = propagate_digit(board[6], open);
    board[7] = propagate_digit(board[7], open);
    board[8] = propagate_digit(board[8], open);
    settle_and_tally();

    let is_quiet = all(twice == open) | (is_hasty & all((twice | taken) == ALL_CELLS));
    let is_stuck = is_quiet & (any_band(twice) != 0u);
    let is_alive = all(once == ALL_CELLS) & (live_stacks == EACH_STACK);
    let verdict = select(select(CHANGING, STUCK, is_stuck), SOLVED, all(taken == ALL_CELLS));
    return select(DEAD, verdict, is_alive);
}

// A number from 0 to 3 in every cell.
struct Sum {
    ones: Cells,
    twos: Cells,
}

fn add(a: Cells, b: Cells, c: Cells) -> Sum {
    return Sum(a ^ b ^ c, (a & b) | ((a ^ b) & c));
}

// One binary place of the seven triples that make up a cell's peers, added up.
fn add_triples(in_box_column: Cells, in_box_row: Cells) -> array<Cells, 3> {
    let own = in_box_column & ALL_CELLS;
    let in_box = add(own, next_column(own), next_column(next_column(own)));
    let with_row = add(in_box.ones, next_box(in_box_row), next_box(next_box(in_box_row)));
    let total = add(with_row.ones, own.yzx, own.zxy);
    let carries = add(in_box.twos, with_row.twos, total.twos);
    return array(total.ones, carries.ones, carries.twos);
}

fn open_peer_counts(open: Cells) -> array<Cells, 5> {
    let in_box_column = add(open, next_row(open), (open >> Cells(20u)) | (open << Cells(10u)));
    let in_box_row = add(open, next_column(open), next_column(next_column(open)));
    let low = add_triples(in_box_column.ones, in_box_row.ones);
    let high = add_triples(in_box_column.twos, in_box_row.twos);
    let fours = add(low[2], high[1], low[1] & high[0]);
    return array(low[0], low[1] ^ high[0], fours.ones, high[2] ^ fours.twos, high[2] & fours.twos);
}

fn prefer(cells: Cells, preferred: Cells) -> Cells {
    return select(cells & preferred, cells, any_band(cells & preferred) == 0u);
}

fn first_cell(cells: Cells) -> Cells {
    let earlier = Cells(0u, cells.x, cells.x | cells.y);
    return select(Cells(), cells & (Cells() - cells), earlier == Cells());
}

fn choose_cell() -> Cells {
    let count = open_peer_counts(twice);
    let narrowest = prefer(twice, ~thrice);
    let busiest = prefer(prefer(prefer(narrowest, count[4]), count[3]), count[2]);
    return first_cell(prefer(prefer(busiest, count[1]), count[0]));
}

// The branching cell, until a digit has been given it.
var<private> unassigned: Cells;

// Called from the first digit to the last: the digit as it is in the other branch.
fn without_guess(digit: Cells) -> Cells {
    let other = digit & ~unassigned;
    unassigned &= ~digit;
    return other;
}

// The other cells of a cell's row, column and box.
fn peers(cell: Cells) -> Cells {
    let bit = any_band(cell);
    let column = ((bit | (bit >> 10u) | (bit >> 20u)) & ROW) * EACH_ROW;
    let stack = ((column | (column >> 1u) | (column >> 2u)) & FIRST_COLUMNS) * 7u;
    return (occupied_rows(cell) | select(Cells(column), Cells(stack), cell != Cells())) ^ cell;
}

// Takes the digit out of `around` if it is in `cell`. That saves the next round from doing it.
fn place_digit(digit: Cells, cell: Cells, around: Cells) -> Cells {
    return select(digit, digit & ~around, any_band(digit & cell) != 0u);
}

fn place(b: Board, cell: Cells, around: Cells) -> Board {
    return Board(
        place_digit(b[0], cell, around), place_digit(b[1], cell, around),
        place_digit(b[2], cell, around), place_digit(b[3], cell, around),
        place_digit(b[4], cell, around), place_digit(b[5], cell, around),
        place_digit(b[6], cell, around), place_digit(b[7], cell, around),
        place_digit(b[8], cell, around),
    );
}

// Gives `cell` its lowest digit on the board, and returns the board in which it has the others.
fn branch(cell: Cells) -> Board {
    unassigned = cell;
    let other = Board(
        without_guess(board[0]), without_guess(board[1]), without_guess(board[2]),
        without_guess(board[3]), without_guess(board[4]), without_guess(board[5]),
        without_guess(board[6]), without_guess(board[7]), without_guess(board[8]),
    );
    let guessed = Board(
        board[0] ^ (other[0] & cell), board[1] ^ (other[1] & cell), board[2] ^ (other[2] & cell),
        board[3] ^ (other[3] & cell), board[4] ^ (other[4] & cell), board[5] ^ (other[5] & cell),
        board[6] ^ (other[6] & cell), board[7] ^ (other[7] & cell), board[8] ^ (other[8] & cell),
    );
    let around = peers(cell);
    board = place(guessed, cell, around);
    return place(other, cell & ~thrice, around);
}

// A slot is the puzzle's number, then the board's 27 words.
fn store(slot: u32, b: Board) {
    let at = slot * SLOT_VECTORS;
    slots[at] = vec4(task.puzzle, b[0]);
    slots[at + 1u] = vec4(b[1], b[2].x);
    slots[at + 2u] = vec4(b[2].yz, b[3].xy);
    slots[at + 3u] = vec4(b[3].z, b[4]);
    slots[at + 4u] = vec4(b[5], b[6].x);
    slots[at + 5u] = vec4(b[6].yz, b[7].xy);
    slots[at + 6u] = vec4(b[7].z, b[8]);
}

fn load(slot: u32) {
    let at = slot * SLOT_VECTORS;
    let v = array(
        slots[at], slots[at + 1u], slots[at + 2u], slots[at + 3u],
        slots[at + 4u], slots[at + 5u], slots[at + 6u],
    );
    task.puzzle = v[0].x;
    board = Board(
        v[0].yzw, v[1].xyz, Cells(v[1].w, v[2].xy),
        Cells(v[2].zw, v[3].x), v[3].yzw, v[4].xyz,
        Cells(v[4].w, v[5].xy), Cells(v[5].zw, v[6].x), v[6].yzw,
    );
}

fn slot_word(slot: u32, word: u32) -> u32 {
    return slots[slot * SLOT_VECTORS + word / 4u][word % 4u];
}

// A packed grid has the four binary places of its numbers, each as cells with no guard bits.
fn with_guards(cells: Cells) -> Cells {
    let rows = (cells & Cells(ROW)) | ((cells & Cells(ROW << 9u)) << Cells(1u));
    return rows | ((cells & Cells(ROW << 18u)) << Cells(2u));
}

fn load_givens(slot: u32) {
    let at = slot * PACKED_VECTORS;
    let v = array(slots[at], slots[at + 1u], slots[at + 2u]);
    let ones = with_guards(v[0].xyz);
    let twos = with_guards(Cells(v[0].w, v[1].xy));
    let fours = with_guards(Cells(v[1].zw, v[2].x));
    let eights = with_guards(v[2].yzw);
    let blanks = ALL_CELLS & ~(ones | twos | fours | eights);
    board = Board(
        blanks | (ones & ~(twos | fours | eights)), blanks | (twos & ~(ones | fours)),
        blanks | (ones & twos & ~fours), blanks | (fours & ~(ones | twos)),
        blanks | (ones & fours & ~twos), blanks | (twos & fours & ~ones),
        blanks | (ones & twos & fours), blanks | (eights & ~ones), blanks | (eights & ones),
    );
}

fn write_place(at: u32, cells: Cells) {
    let rows = (cells & Cells(ROW)) | ((cells >> Cells(1u)) & Cells(ROW << 9u));
    let packed = rows | ((cells >> Cells(2u)) & Cells(ROW << 18u));
    log.words[at] = packed.x;
    log.words[at + 1u] = packed.y;
    log.words[at + 2u] = packed.z;
}

fn write_solution(at: u32) {
    write_place(at, board[0] | board[2] | board[4] | board[6] | board[8]);
    write_place(at + 3u, board[1] | board[2] | board[5] | board[6]);
    write_place(at + 6u, board[3] | board[4] | board[5] | board[6]);
    write_place(at + 9u, board[7] | board[8]);
}

fn first_stack_slot(index: u32) -> u32 {
    return params.pool_start + params.lanes + index * STACK_SLOTS;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn search(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= params.lanes {
        return;
    }
    sign_on(id.x);
    task = lanes[id.x].task;
    var bottom = lanes[id.x].bottom;
    var top = lanes[id.x].top;
    let base = first_stack_slot(id.x);
    var has_board = false;
    var steps = 0u;
    while steps < params.step_budget && !log_is_full {
        let is_new = !has_board && top == bottom;
        if !has_board {
            var slot = base + top - 1u;
            if is_new {
                slot = take_task();
            }
            if slot == NO_SLOT {
                break;
            }
            bottom = select(bottom, 0u, is_new);
            top = select(top - 1u, 0u, is_new);
            if is_new && is_screening() {
                load_givens(slot);
            } else {
                load(slot);
            }
        }
        let verdict = run_round(top > 0u);
        task.nodes += u32(verdict != CHANGING);
        has_board = verdict == CHANGING || verdict == STUCK;
        if verdict == STUCK {
            store(base + top, branch(choose_cell()));
            top++;
        }

        // A solution and a task's end share a record, as for most puzzles they come together.
        var flags = 0u;
        if verdict == SOLVED && count_solution() {
            flags = WITH_SOLUTION;
        }
        if !has_board && top == bottom {
            flags |= FINISHED;
        } else if is_unwanted(is_new || steps % STEPS_A_POLL == 0u) {
            flags |= DROPPED;
            has_board = false;
            top = bottom;
        }
        if flags != 0u {
            let has_solution = (flags & WITH_SOLUTION) != 0u;
            let at = report(flags, select(0u, 4u * PACKED_VECTORS, has_solution));
            if has_solution {
                write_solution(at);
            }
        }
        steps++;
    }

    if has_board {
        store(base + top, board);
        top++;
    }
    pause(id.x, top > bottom, steps);
    lanes[id.x] = Lane(task, bottom, top);
}

// Runs between searches: each lane gives its shallowest open branch to the pool.
@compute @workgroup_size(WORKGROUP_SIZE)
fn share(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= params.lanes {
        return;
    }
    let lane = lanes[id.x];
    if lane.top - lane.bottom >= 2u {
        let slot = open_task(lane.task.puzzle);
        if slot != NO_SLOT {
            load(first_stack_slot(id.x) + lane.bottom);
            store(slot, board);
            lanes[id.x].bottom++;
        }
    }
    sign_off(id.x);
}
