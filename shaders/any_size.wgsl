// The kernel for any shape: an iterative backtracker in each invocation. It follows queue.wgsl.
// src/cpu/any_size.rs is its twin, explains the trail, and visits the same tree.
//
// A lane has one board and one trail in storage. Its work is cut into steps that each touch one
// unit's worth of cells, so a dispatch can end after any step and the next one resume there.

override BOX_ROWS: u32 = 4;
override BOX_COLUMNS: u32 = 4;
override SIDE: u32 = BOX_ROWS * BOX_COLUMNS;
// Words in a set of symbols. With one, `y` is always zero and the compiler drops it.
override WORDS: u32 = (SIDE + 31) / 32;
override BOARD_WORDS: u32 = SIDE * SIDE * WORDS;
override SLOT_WORDS: u32 = 1 + BOARD_WORDS;
// A packed grid has a byte for each cell.
override PACKED_WORDS: u32 = (SIDE * SIDE + 3) / 4;

// A set of symbols, or of the units of one kind.
alias Bits = vec2<u32>;

const IDLE = 0u;
const PROPAGATING = 1u;
const CHOOSING = 2u;
const BACKTRACKING = 3u;
const SOLVED = 4u;
// The trail is full. The host sizes it so that this cannot happen, and would notice if it did.
const OVERFLOWED = 5u;

const ROW = 0u;
const COLUMN = 1u;
const BOX = 2u;

// A removal on the trail is a cell, with this flag if it is an open guess, then the symbols.
const OPEN_GUESS = 0x80000000u;
// Splitting walks the trail, and a longer walk would pass llvmpipe's limit on loops.
const LONGEST_TRAIL_TO_SPLIT = 50000u;

// A cell's rank for branching is its number of candidates above its index.
const INDEX_BITS = 12u;
const NO_RANK = 0xffffffffu;

struct Lane {
    // The units that have changed since they were last swept.
    changed_rows: Bits,
    changed_columns: Bits,
    changed_boxes: Bits,
    task: Task,
    phase: u32,
    trail_length: u32,
    open_guesses: u32,
    // While choosing: the next row to look at, and the best rank so far.
    next_row: u32,
    best_rank: u32,
}

// The slots of the inbox and the pool, each a puzzle's number and a board; then each lane's board
// and trail.
@group(0) @binding(3) var<storage, read_write> memory: array<u32>;
@group(0) @binding(4) var<storage, read_write> lanes: array<Lane>;

var<private> lane: Lane;
// Where this lane's board starts.
var<private> board: u32;

fn enter_lane(index: u32) {
    let lane_words = BOARD_WORDS + params.trail_capacity * (1u + WORDS);
    board = slot_start(params.pool_start + params.lanes) + index * lane_words;
    lane = lanes[index];
    task = lane.task;
}

fn slot_start(slot: u32) -> u32 {
    return slot * SLOT_WORDS;
}

fn slot_word(slot: u32, word: u32) -> u32 {
    return memory[slot_start(slot) + word];
}

fn removal_start(depth: u32) -> u32 {
    return board + BOARD_WORDS + depth * (1u + WORDS);
}

fn read(at: u32) -> Bits {
    if WORDS == 1u {
        return Bits(memory[at], 0u);
    }
    return Bits(memory[at], memory[at + 1u]);
}

fn write(at: u32, symbols: Bits) {
    memory[at] = symbols.x;
    if WORDS == 2u {
        memory[at + 1u] = symbols.y;
    }
}

fn copy_board(source: u32, destination: u32) {
    for (var word = 0u; word < BOARD_WORDS; word++) {
        memory[destination + word] = memory[source + word];
    }
}

fn is_empty(bits: Bits) -> bool {
    return (bits.x | bits.y) == 0u;
}

fn lowest(bits: Bits) -> Bits {
    let each = bits & (Bits() - bits);
    return Bits(each.x, select(0u, each.y, bits.x == 0u));
}

fn has_several(bits: Bits) -> bool {
    return !is_empty(bits ^ lowest(bits));
}

fn only(index: u32) -> Bits {
    return select(Bits(), Bits(1u << (index % 32u)), Bits(index / 32u) == Bits(0u, 1u));
}

fn index_of(bit: Bits) -> u32 {
    return select(firstTrailingBit(bit.x), 32u + firstTrailingBit(bit.y), bit.x == 0u);
}

fn all_of_a_side() -> Bits {
    let last = only(SIDE - 1u);
    return last | Bits(last.x - 1u, max(last.y, 1u) - 1u);
}

fn cell_of(kind: u32, unit: u32, place: u32) -> u32 {
    let box_row = unit / BOX_ROWS * BOX_ROWS + place / BOX_COLUMNS;
    let box_column = unit % BOX_ROWS * BOX_COLUMNS + place % BOX_COLUMNS;
    let in_line = select(place * SIDE + unit, unit * SIDE + place, kind == ROW);
    return select(in_line, box_row * SIDE + box_column, kind == BOX);
}

fn set_changed_units(units: Bits) {
    lane.changed_rows = units;
    lane.changed_columns = units;
    lane.changed_boxes = units;
}

// Leaves only `kept` of the cell's symbols. With no guess open there is nothing to go back to.
fn narrow(cell: u32, symbols: Bits, kept: Bits, flag: u32) {
    let row = cell / SIDE;
    let column = cell % SIDE;
    write(board + cell * WORDS, kept);
    lane.changed_rows |= only(row);
    lane.changed_columns |= only(column);
    lane.changed_boxes |= only(row / BOX_ROWS * BOX_ROWS + column / BOX_COLUMNS);
    if lane.open_guesses == 0u {
        lane.trail_length = 0u;
    } else if lane.trail_length == params.trail_capacity {
        lane.phase = OVERFLOWED;
    } else {
        memory[removal_start(lane.trail_length)] = cell | flag;
        write(removal_start(lane.trail_length) + 1u, symbols ^ kept);
        lane.trail_length++;
    }
}

// Naked and hidden singles in one unit. Returns false on a contradiction.
fn sweep_unit(kind: u32, unit: u32) -> bool {
    var once = Bits();
    var twice = Bits();
    var solved = Bits();
    var is_sound = true;
    for (var place = 0u; place < SIDE; place++) {
        let symbols = read(board + cell_of(kind, unit, place) * WORDS);
        let single = select(symbols, Bits(), has_several(symbols));
        is_sound &= !is_empty(symbols) & is_empty(solved & single);
        solved |= single;
        twice |= once & symbols;
        once |= symbols;
    }
    is_sound &= all(once == all_of_a_side());
    let hidden = once & ~twice & ~solved;
    let has_work = !is_empty(hidden | (twice & solved));
    for (var place = 0u; place < SIDE && is_sound && has_work; place++) {
        let cell = cell_of(kind, unit, place);
        let symbols = read(board + cell * WORDS);
        let forced = symbols & hidden;
        let kept = select(forced, symbols & ~solved, is_empty(forced));
        if has_several(symbols) {
            is_sound = !is_empty(kept) && !has_several(forced);
            if is_sound && any(kept != symbols) {
                narrow(cell, symbols, kept, 0u);
            }
        }
    }
    return is_sound;
}

// Sweeps one changed unit, or moves on to choosing if there is none.
fn propagate() {
    var kind = BOX;
    var unit = lowest(lane.changed_boxes);
    if !is_empty(lane.changed_rows) {
        kind = ROW;
        unit = lowest(lane.changed_rows);
        lane.changed_rows ^= unit;
    } else if !is_empty(lane.changed_columns) {
        kind = COLUMN;
        unit = lowest(lane.changed_columns);
        lane.changed_columns ^= unit;
    } else {
        lane.changed_boxes ^= unit;
    }

    if is_empty(unit) {
        lane.phase = CHOOSING;
        lane.next_row = 0u;
        lane.best_rank = NO_RANK;
    } else if !sweep_unit(kind, index_of(unit)) {
        task.nodes++;
        lane.phase = BACKTRACKING;
    }
}

// Looks through one row for the first open cell with the fewest candidates; guesses once it knows.
fn choose() {
    for (var column = 0u; column < SIDE; column++) {
        let cell = lane.next_row * SIDE + column;
        let counts = countOneBits(read(board + cell * WORDS));
        let count = counts.x + counts.y;
        let rank = select(NO_RANK, (count << INDEX_BITS) | cell, count > 1u);
        lane.best_rank = min(lane.best_rank, rank);
    }
    lane.next_row++;
    if lane.next_row < SIDE && lane.best_rank >> INDEX_BITS != 2u {
        return;
    }
    task.nodes++;
    if lane.best_rank == NO_RANK {
        lane.phase = SOLVED;
    } else {
        guess(lane.best_rank % (1u << INDEX_BITS));
    }
}

// Tries the cell's lowest symbol.
fn guess(cell: u32) {
    let symbols = read(board + cell * WORDS);
    lane.phase = PROPAGATING;
    lane.open_guesses++;
    narrow(cell, symbols, lowest(symbols), OPEN_GUESS);
}

// Puts back some removals. On reaching an open guess, takes its other branch.
fn backtrack() {
    for (var undone = 0u; undone < SIDE; undone++) {
        lane.trail_length--;
        let entry = memory[removal_start(lane.trail_length)];
        let cell = entry & ~OPEN_GUESS;
        let removed = read(removal_start(lane.trail_length) + 1u);
        let symbols = read(board + cell * WORDS) | removed;
        if entry == cell {
            write(board + cell * WORDS, symbols);
            continue;
        }
        set_changed_units(Bits());
        lane.phase = PROPAGATING;
        lane.open_guesses--;
        narrow(cell, symbols, removed, 0u);
        break;
    }
}

fn start_task(slot: u32) {
    lane = Lane();
    lane.phase = PROPAGATING;
    set_changed_units(all_of_a_side());
    if !is_screening() {
        task.puzzle = slot_word(slot, 0u);
        copy_board(slot_start(slot) + 1u, board);
        return;
    }
    for (var cell = 0u; cell < SIDE * SIDE; cell++) {
        let number = extractBits(memory[slot * PACKED_WORDS + cell / 4u], cell % 4u * 8u, 8u);
        write(board + cell * WORDS, select(only(number - 1u), all_of_a_side(), number == 0u));
    }
}

fn write_solution(at: u32) {
    var word = 0u;
    for (var cell = 0u; cell < SIDE * SIDE; cell++) {
        let number = index_of(read(board + cell * WORDS)) + 1u;
        word = select(word, 0u, cell % 4u == 0u) | (number << (cell % 4u * 8u));
        log.words[at + cell / 4u] = word;
    }
}

fn is_finished() -> bool {
    return lane.phase == BACKTRACKING && lane.open_guesses == 0u;
}

// Whole boards are copied only before and after the steps, where all lanes do it together.
@compute @workgroup_size(WORKGROUP_SIZE)
fn search(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= params.lanes {
        return;
    }
    sign_on(id.x);
    enter_lane(id.x);
    if lane.phase == IDLE && !log_is_full {
        let slot = take_task();
        if slot != NO_SLOT {
            start_task(slot);
        }
    }

    var flags = 0u;
    var steps = 0u;
    while steps < params.step_budget && flags == 0u && !log_is_full {
        if lane.phase == IDLE || lane.phase == OVERFLOWED {
            break;
        }
        steps++;
        if lane.phase == BACKTRACKING {
            backtrack();
        }
        if lane.phase == PROPAGATING {
            propagate();
        }
        if lane.phase == CHOOSING {
            choose();
        }
        if lane.phase == SOLVED {
            flags = select(0u, WITH_SOLUTION, count_solution());
            lane.phase = BACKTRACKING;
        }
        if is_finished() {
            flags |= FINISHED;
        } else if is_unwanted(steps % STEPS_A_POLL == 1u) {
            flags |= DROPPED;
        }
    }

    if (flags & WITH_SOLUTION) != 0u {
        write_solution(report(flags, PACKED_WORDS));
    } else if flags != 0u {
        report(flags, 0u);
    }
    lane.phase = select(lane.phase, IDLE, (flags & (FINISHED | DROPPED)) != 0u);
    if lane.phase != OVERFLOWED {
        pause(id.x, lane.phase != IDLE, steps);
    }
    lane.task = task;
    lanes[id.x] = lane;
}

fn give_shallowest_branch(index: u32, slot: u32) {
    let branch = slot_start(slot) + 1u;
    memory[branch - 1u] = task.puzzle;
    copy_board(board, branch);
    var depth = lane.trail_length;
    var guesses_left = lane.open_guesses;
    while guesses_left > 0u {
        depth--;
        let entry = memory[removal_start(depth)];
        let at = branch + (entry & ~OPEN_GUESS) * WORDS;
        let removed = read(removal_start(depth) + 1u);
        guesses_left -= u32(entry >= OPEN_GUESS);
        write(at, removed | select(read(at), Bits(), guesses_left == 0u));
    }
    memory[removal_start(depth)] &= ~OPEN_GUESS;
    lanes[index].open_guesses--;
}

// Runs between searches: each lane gives its shallowest open branch to the pool.
@compute @workgroup_size(WORKGROUP_SIZE)
fn share(@builtin(global_invocation_id) id: vec3<u32>) {
    if id.x >= params.lanes {
        return;
    }
    enter_lane(id.x);
    if lane.phase != IDLE && lane.open_guesses > 0u && lane.trail_length <= LONGEST_TRAIL_TO_SPLIT {
        let slot = open_task(task.puzzle);
        if slot != NO_SLOT {
            give_shallowest_branch(id.x, slot);
        }
    }
    sign_off(id.x);
}
